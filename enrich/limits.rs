//! Checking that a setting is in its range.

use std::fmt::Display;
use std::ops::RangeInclusive;

pub(crate) fn within<T: PartialOrd + Display>(
    name: &str,
    value: T,
    range: RangeInclusive<T>,
) -> Result<(), String> {
    if range.contains(&value) {
        Ok(())
    } else {
        Err(format!("`{name}` is {value}; it must be from {} to {}", range.start(), range.end()))
    }
}
