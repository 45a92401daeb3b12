//! No input panics the reader, and its modes agree with each other.
#![no_main]

use iges::{ErrorKind, Model, ReadOptions};

libfuzzer_sys::fuzz_target!(|input: &[u8]| {
    let plain = iges::from_slice::<Model>(input);
    let recovered = ReadOptions::new().recover(true).from_slice::<Model>(input);
    match (plain, recovered) {
        (Ok(plain), Ok(recovered)) => {
            assert_eq!(plain, recovered);
            assert_eq!(plain.warnings(), recovered.warnings());
            assert!(recovered.losses().is_empty());
            let strict = ReadOptions::new().strict(true).from_slice::<Model>(input);
            assert_eq!(strict.is_ok(), plain.warnings().is_empty());
            // A blank line sends a file the forgiving way, which must agree with the quick one.
            if let Some((first, rest)) = input.split_at_checked(81)
                && first.ends_with(b"S      1\n")
                && !first[..80].iter().any(|byte| byte.is_ascii_control() || !byte.is_ascii())
                && !plain.is_empty()
            {
                let spaced = [first, b"\n", rest].concat();
                assert_eq!(iges::from_slice::<Model>(&spaced).unwrap(), plain);
            }
        }
        (Ok(_), Err(error)) => panic!("only recovery fails: {error}"),
        (Err(error), Ok(recovered)) => {
            assert_eq!(error.kind(), ErrorKind::Damaged);
            assert!(!recovered.losses().is_empty(), "no loss is listed for: {error}");
        }
        (Err(plain), Err(recovered)) => {
            assert!(!plain.to_string().contains('\n') && !recovered.to_string().contains('\n'));
        }
    }
});
