//! Paths and readers.

use std::fs;
use std::io::{self, Read};

use iges::entities::Point;
use iges::{ErrorKind, Model};

use crate::support::*;

#[test]
fn to_path_replaces_a_file_and_leaves_no_other() {
    let folder = tempfile::tempdir().unwrap();
    let path = folder.path().join("part.igs");
    fs::write(&path, COMPRESSED).unwrap();
    let model: Model = iges::from_path(&path).unwrap();
    // A second name for the old file shows that it was never written to.
    let old = folder.path().join("old.igs");
    fs::hard_link(&path, &old).unwrap();
    iges::to_path(&path, &model).unwrap();
    assert_eq!(fs::read(&path).unwrap(), iges::to_vec(&model).unwrap());
    assert_eq!(fs::read_to_string(&old).unwrap(), COMPRESSED);
    assert_eq!(fs::read_dir(&folder).unwrap().count(), 2);
}

#[test]
fn a_refused_value_leaves_the_old_file_whole() {
    let folder = tempfile::tempdir().unwrap();
    let path = folder.path().join("part.igs");
    fs::write(&path, CLEAN).unwrap();
    let points = [Point::new([0.0; 3]), Point::new([f64::NAN; 3])];
    assert_eq!(iges::to_path(&path, &points[..]).unwrap_err().kind(), ErrorKind::Invalid);
    assert_eq!(fs::read_to_string(&path).unwrap(), CLEAN);
    assert_eq!(fs::read_dir(&folder).unwrap().count(), 1);
}

#[test]
fn a_read_only_file_is_not_replaced() {
    let folder = tempfile::tempdir().unwrap();
    let path = folder.path().join("part.igs");
    fs::write(&path, COMPRESSED).unwrap();
    let mut permissions = fs::metadata(&path).unwrap().permissions();
    permissions.set_readonly(true);
    fs::set_permissions(&path, permissions).unwrap();
    let error = iges::to_path(&path, &read(CLEAN)).unwrap_err();
    assert_eq!(error.io_error().unwrap().kind(), io::ErrorKind::PermissionDenied);
    assert_eq!(fs::read_to_string(&path).unwrap(), COMPRESSED);
}

#[cfg(unix)]
#[test]
fn a_link_stays_a_link_and_permissions_stay() {
    use std::os::unix::fs::{PermissionsExt, symlink};

    let folder = tempfile::tempdir().unwrap();
    let (path, link) = (folder.path().join("part.igs"), folder.path().join("link.igs"));
    fs::write(&path, "old").unwrap();
    fs::set_permissions(&path, fs::Permissions::from_mode(0o640)).unwrap();
    symlink(&path, &link).unwrap();
    iges::to_path(&link, &read(CLEAN)).unwrap();
    assert!(link.is_symlink());
    assert_clear(fs::read(&path).unwrap(), &[]);
    assert_eq!(fs::metadata(&path).unwrap().permissions().mode() & 0o777, 0o640);
}

#[test]
fn an_io_error_names_the_path() {
    let folder = tempfile::tempdir().unwrap();
    let path = folder.path().join("missing").join("part.igs");
    let read_error = iges::from_path::<Model>(&path).unwrap_err();
    for error in [read_error, iges::to_path(&path, &read(CLEAN)).unwrap_err()] {
        assert_eq!(error.io_error().unwrap().kind(), io::ErrorKind::NotFound);
        assert!(error.to_string().starts_with(path.to_str().unwrap()), "{error}");
    }
}

#[test]
fn a_reader_that_fails_is_no_cut_file() {
    struct Failing;

    impl Read for Failing {
        fn read(&mut self, _: &mut [u8]) -> io::Result<usize> {
            Err(io::ErrorKind::ConnectionReset.into())
        }
    }

    let error = iges::from_reader::<Model>(CLEAN.as_bytes()[..900].chain(Failing)).unwrap_err();
    assert_eq!(error.kind(), ErrorKind::Io);
}
