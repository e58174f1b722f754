//! The time at which a dictionary is changed, as XML Schema writes it.

use std::time::{SystemTime, UNIX_EPOCH};

const SECONDS_A_DAY: u64 = 86_400;
/// The last second of the year 9999.
const LATEST: u64 = 253_402_300_799;

/// The present time, or that of `SOURCE_DATE_EPOCH`, which makes a result repeatable. It is a second
/// later if it would be `former`, since it has to show that something has changed.
pub(super) fn timestamp(former: Option<&str>) -> String {
    let fixed = std::env::var("SOURCE_DATE_EPOCH").ok().and_then(|value| value.parse().ok());
    let now = SystemTime::now().duration_since(UNIX_EPOCH).unwrap_or_default().as_secs();
    let seconds = fixed.unwrap_or(now).min(LATEST);
    let stamp = in_utc(seconds);
    if former == Some(&stamp) { in_utc(seconds + 1) } else { stamp }
}

fn in_utc(seconds: u64) -> String {
    let is_leap = |year: u64| {
        year.is_multiple_of(4) && (!year.is_multiple_of(100) || year.is_multiple_of(400))
    };
    let (mut days, mut year, mut month) = (seconds / SECONDS_A_DAY, 1970, 1);
    while days >= 365 + u64::from(is_leap(year)) {
        days -= 365 + u64::from(is_leap(year));
        year += 1;
    }
    for length in [31, 28 + u64::from(is_leap(year)), 31, 30, 31, 30, 31, 31, 30, 31, 30] {
        if days < length {
            break;
        }
        days -= length;
        month += 1;
    }
    let (hour, minute, second) = (seconds / 3600 % 24, seconds / 60 % 60, seconds % 60);
    format!("{year}-{month:02}-{:02}T{hour:02}:{minute:02}:{second:02}Z", days + 1)
}
