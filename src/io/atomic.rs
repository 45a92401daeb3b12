//! Writing a file so that it appears whole or not at all.

use std::fs::{self, File, OpenOptions, Permissions};
use std::io::{self, Write};
use std::path::{Path, PathBuf};
use std::sync::atomic::{AtomicU32, Ordering};

use super::with_path;
use crate::error::Result;

/// The most symbolic links that are followed in a row. It is Linux's own limit.
const MAX_LINKS: usize = 40;

/// What a path leads to, once its symbolic links are followed.
enum Target {
    /// A file, which may not exist yet.
    File(PathBuf),
    /// An open descriptor, by its entry in a folder such as `/dev/fd`.
    Descriptor(PathBuf),
}

/// Writes a temporary file beside `path`, and renames it. A symbolic link stays, and its target is
/// written. A path that names an open descriptor, as `/dev/stdout` does, is appended to.
pub fn replace_file(path: &Path, bytes: &[u8]) -> Result<()> {
    let written = follow_links(path).and_then(|target| match target {
        Target::File(file) => write_and_rename(&file, bytes),
        Target::Descriptor(entry) => write_to_descriptor(&entry, bytes),
    });
    written.map_err(|error| with_path(error, path))
}

/// Follows links one at a time. `fs::canonicalize` would fail at a target that does not exist yet,
/// and would pass through a descriptor to the file behind it.
fn follow_links(path: &Path) -> io::Result<Target> {
    let mut path = path.to_owned();

    for _ in 0..=MAX_LINKS {
        if let Some(entry) = descriptor_entry(&path) {
            return Ok(Target::Descriptor(entry));
        }
        if !path.is_symlink() {
            return Ok(Target::File(path));
        }

        // A relative target starts at the link's folder, and an absolute one replaces that.
        let target = fs::read_link(&path)?;
        path.pop();
        path.push(target);
    }

    Err(io::Error::other("its symbolic links form a loop; name a file, or mend the link"))
}

/// The canonical form of `path`, if it lies in a folder of descriptors. That is `/proc/PID/fd` on
/// Linux, and `/dev/fd` on macOS and the BSDs.
fn descriptor_entry(path: &Path) -> Option<PathBuf> {
    let absolute = std::path::absolute(path).ok()?;
    let folder = fs::canonicalize(absolute.parent()?).ok()?;

    let is_in_proc = folder.starts_with("/proc") && folder.ends_with("fd");
    let holds_descriptors = is_in_proc || folder == Path::new("/dev/fd");
    holds_descriptors.then_some(folder.join(absolute.file_name()?))
}

/// Adds to what a descriptor holds. Whoever opened it has already chosen whether to empty it.
fn write_to_descriptor(entry: &Path, bytes: &[u8]) -> io::Result<()> {
    // On Linux an entry has the permissions that its descriptor was opened with.
    if fs::symlink_metadata(entry)?.permissions().readonly() {
        let message = "the descriptor is open only for reading";
        return Err(io::Error::new(io::ErrorKind::PermissionDenied, message));
    }

    // Writing to the stream itself moves the position that it shares with the shell, and works for
    // a socket. Safe Rust can reach no other descriptor by its number, so those are opened again.
    let is_this_process = entry.starts_with("/dev/fd")
        || fs::canonicalize("/proc/self").is_ok_and(|process| entry.starts_with(process));
    let mut stream: Box<dyn Write> = if is_this_process && entry.ends_with("1") {
        Box::new(io::stdout().lock())
    } else if is_this_process && entry.ends_with("2") {
        Box::new(io::stderr().lock())
    } else {
        Box::new(OpenOptions::new().append(true).open(entry)?)
    };

    stream.write_all(bytes)?;
    stream.flush()
}

fn write_and_rename(path: &Path, bytes: &[u8]) -> io::Result<()> {
    let existing = fs::metadata(path).ok();
    // A device or a pipe cannot be renamed over, and has no old content to protect.
    if existing.as_ref().is_some_and(|existing| !existing.is_file()) {
        return fs::write(path, bytes);
    }
    // A rename needs permission only for the folder, so it would replace a read-only file.
    if existing.as_ref().is_some_and(|existing| existing.permissions().readonly()) {
        return Err(io::Error::new(io::ErrorKind::PermissionDenied, "the file is read-only"));
    }

    let (file, temporary) = create_beside(path)?;
    let permissions = existing.map(|existing| existing.permissions());
    let outcome =
        write_and_close(file, permissions, bytes).and_then(|()| fs::rename(&temporary, path));
    if outcome.is_err() {
        // The first error is the one worth reporting.
        let _ = fs::remove_file(&temporary);
    }
    outcome
}

/// Returns once the bytes are on the disk, so that a crash after the rename leaves no empty file.
fn write_and_close(
    mut file: File,
    permissions: Option<Permissions>,
    bytes: &[u8],
) -> io::Result<()> {
    if let Some(permissions) = permissions {
        file.set_permissions(permissions)?;
    }
    file.write_all(bytes)?;
    file.sync_all()
}

/// Creates a file with an unused name in the folder of `target`, since a rename cannot cross file
/// systems.
fn create_beside(target: &Path) -> io::Result<(File, PathBuf)> {
    static NEXT: AtomicU32 = AtomicU32::new(0);
    loop {
        let serial = NEXT.fetch_add(1, Ordering::Relaxed);
        let path = target.with_file_name(format!(".iges-{}-{serial}.tmp", std::process::id()));

        match OpenOptions::new().write(true).create_new(true).open(&path) {
            Ok(file) => return Ok((file, path)),
            Err(error) if error.kind() == io::ErrorKind::AlreadyExists => continue,
            Err(error) => return Err(error),
        }
    }
}
