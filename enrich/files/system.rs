//! Where the files of Windows, macOS and Linux behave differently.
//!
//! The differences are tested with `cfg!`, so that every system's code is compiled on all of them.

use std::fs::{self, File};
use std::io;
use std::path::{Path, PathBuf};
use std::time::Duration;

/// `ERROR_SHARING_VIOLATION` and `ERROR_LOCK_VIOLATION`.
const HELD_ON_WINDOWS: [i32; 2] = [32, 33];
pub(super) const HELD: &str = "another program, such as Excel, has it open; close it there";

pub(super) fn is_held(error: &io::Error) -> bool {
    let code = error.raw_os_error().filter(|_| cfg!(windows));
    error.kind() == io::ErrorKind::ResourceBusy
        || code.is_some_and(|code| HELD_ON_WINDOWS.contains(&code))
}

/// Fails if a rename could not put a file at `path`, or would destroy something that is no file.
pub(crate) fn check_replaceable(path: &Path) -> io::Result<()> {
    let name = path.file_name().filter(|_| !path.is_dir());
    let name = name.ok_or_else(|| io::Error::other("it is a folder"))?;
    if cfg!(windows) && is_device_on_windows(&name.to_string_lossy()) {
        return Err(io::Error::other("Windows keeps this name for a device; choose another"));
    }
    if path.exists() && !path.is_file() {
        return Err(io::Error::other("it is a device or a pipe; name a file"));
    }
    if cfg!(windows)
        && let Err(error) = File::options().append(true).open(path)
        && is_held(&error)
    {
        return Err(error);
    }
    Ok(())
}

/// Whether Windows keeps a name for a device. Before Windows 11 it does so with any extension, as
/// in `aux.ilex`.
pub(crate) fn is_device_on_windows(name: &str) -> bool {
    let stem = name.split('.').next().unwrap_or_default().trim_end().to_ascii_lowercase();
    let number = stem.strip_prefix("com").or(stem.strip_prefix("lpt"));
    matches!(&*stem, "con" | "prn" | "aux" | "nul")
        || number.is_some_and(|number| matches!(number.as_bytes(), [b'1'..=b'9']))
}

/// Renames a file, and replaces `to` if it is there.
pub(crate) fn rename(from: &Path, to: &Path) -> io::Result<()> {
    // Windows's virus scanner and indexer hold a new file for a moment.
    let mut retries = if cfg!(windows) { 20 } else { 0 };
    loop {
        let Err(error) = fs::rename(from, to) else { return Ok(()) };
        let is_denied = error.kind() == io::ErrorKind::PermissionDenied;
        if retries > 0 && (is_denied || is_held(&error)) {
            retries -= 1;
            std::thread::sleep(Duration::from_millis(50));
        } else if is_denied {
            // Windows, and its shares on other systems, report an open target as a denied access.
            return Err(io::Error::other(format!("it is read-only, or {HELD}")));
        } else {
            return Err(error);
        }
    }
}

/// Waits until the content is on the disk, where the file system can say so.
pub(super) fn sync_file(file: &File) -> io::Result<()> {
    // The standard library asks macOS for `F_FULLFSYNC`, which its network drives do not offer.
    const UNSUPPORTED_ON_MACOS: [i32; 2] = [25, 45];
    let is_unsupported = |error: &io::Error| {
        let code = error.raw_os_error().filter(|_| cfg!(target_os = "macos"));
        matches!(error.kind(), io::ErrorKind::Unsupported | io::ErrorKind::InvalidInput)
            || code.is_some_and(|code| UNSUPPORTED_ON_MACOS.contains(&code))
    };
    file.sync_all().or_else(|error| if is_unsupported(&error) { Ok(()) } else { Err(error) })
}

/// Makes the renames in a folder durable. Windows does not open a folder as a file.
pub(super) fn sync_folder(folder: &Path) {
    if cfg!(unix) {
        // The files are whole and in place by now, so a failure here is no reason to fail.
        let _ = File::open(Path::new(".").join(folder)).and_then(|folder| folder.sync_all());
    }
}

/// The spreadsheet program that has marked a file as open. Only on Windows does that stop a rename.
pub(crate) fn program_showing(path: &Path) -> Option<&'static str> {
    let name = path.file_name()?.to_string_lossy();
    let marks = [(format!("~${name}"), "Excel"), (format!(".~lock.{name}#"), "LibreOffice")];
    let found = marks.into_iter().find(|(mark, _)| path.with_file_name(mark).exists());
    found.map(|(_, program)| program)
}

/// Whether a file that exists is kept by another machine.
pub(crate) fn is_on_network(path: &Path) -> bool {
    let Ok(path) = path.canonicalize() else { return false };
    if cfg!(windows) {
        // A drive letter that is mapped to a share resolves to the share too.
        path.to_string_lossy().starts_with(r"\\?\UNC\")
    } else if cfg!(target_os = "linux") {
        let table = fs::read("/proc/self/mounts").unwrap_or_default();
        is_under_network_mount(
            &path,
            String::from_utf8_lossy(&table).lines().filter_map(linux_mount),
        )
    } else {
        let table = std::process::Command::new("/sbin/mount").output();
        let table = table.map(|output| output.stdout).unwrap_or_default();
        is_under_network_mount(&path, String::from_utf8_lossy(&table).lines().filter_map(bsd_mount))
    }
}

/// A mount point, and the type of its file system.
type Mount<'a> = (PathBuf, &'a str);

/// Parses a line such as `host:/export /mnt/our\040texts nfs4 rw 0 0`.
fn linux_mount(line: &str) -> Option<Mount<'_>> {
    let mut fields = line.split(' ').skip(1);
    Some((fields.next()?.replace(r"\040", " ").into(), fields.next()?))
}

/// Parses a line such as `//host/share on /Volumes/our texts (smbfs, nodev)`.
fn bsd_mount(line: &str) -> Option<Mount<'_>> {
    let (point, options) = line.split_once(" on ")?.1.rsplit_once(" (")?;
    Some((point.into(), options.split([',', ')']).next()?))
}

fn is_under_network_mount<'a>(path: &Path, mounts: impl Iterator<Item = Mount<'a>>) -> bool {
    const NETWORK: [&str; 16] = [
        "9p",
        "afpfs",
        "afs",
        "beegfs",
        "ceph",
        "cifs",
        "glusterfs",
        "gpfs",
        "lustre",
        "nfs",
        "nfs4",
        "rclone",
        "smb3",
        "smbfs",
        "sshfs",
        "webdav",
    ];
    let above = mounts.filter(|(point, _)| path.starts_with(point));
    let innermost = above.max_by_key(|(point, _)| point.components().count());
    innermost.is_some_and(|(_, kind)| NETWORK.contains(&kind.trim_start_matches("fuse.")))
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_innermost_mount_says_whether_a_file_is_on_the_network() {
        let linux = "/dev/a / ext4 rw 0 0\nhost:/x /mnt/our\\040texts nfs4 rw 0 0\n\
                     /dev/b /mnt/our\\040texts/local ext4 rw 0 0";
        let bsd = "/dev/a on / (apfs, local)\n//host/x on /mnt/our texts (smbfs, nodev)\n\
                   /dev/b on /mnt/our texts/local (apfs)";
        for (path, expected) in [
            ("/mnt/our texts/a.db", true),
            ("/mnt/our texts/local/a.db", false),
            ("/mnt/our texts too/a.db", false),
        ] {
            let path = Path::new(path);
            assert_eq!(
                is_under_network_mount(path, linux.lines().filter_map(linux_mount)),
                expected
            );
            assert_eq!(is_under_network_mount(path, bsd.lines().filter_map(bsd_mount)), expected);
        }
    }

    #[test]
    fn names_of_devices() {
        assert!(["aux.ilex", "NUL", "Com1.tar.gz"].into_iter().all(is_device_on_windows));
        assert!(!["added-aux.ilex", "conj.mf", "com10"].into_iter().any(is_device_on_windows));
    }
}
