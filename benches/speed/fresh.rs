//! Figures that need a fresh process: peak memory, from Linux's `/proc`, and first-time speed.

use std::fs::File;
use std::io::BufReader;
use std::path::Path;
use std::process::Command;
use std::time::Instant;

use iges::{Header, Model, Reader, Writer};

use crate::models;

#[derive(Clone, Copy, Debug)]
pub enum Job {
    /// What a `Model` adds to the bytes that it is read from.
    Model,
    Reader,
    /// Writes the NURBS model.
    Writer,
    /// Seconds, with no memory that an earlier run has left ready.
    ColdLoad,
    ColdWrite,
}

const JOB_VARIABLE: &str = "IGES_BENCH_JOB";

fn peak_bytes() -> f64 {
    let status = std::fs::read_to_string("/proc/self/status").unwrap();
    let kibibytes = status.lines().find_map(|line| line.strip_prefix("VmHWM:")).unwrap();
    kibibytes.trim_end_matches("kB").trim().parse::<f64>().unwrap() * 1024.0
}

/// The peak bytes, or the seconds, of a fresh process that does `job` on `file`.
pub fn measure(job: Job, file: &Path) -> f64 {
    let output = Command::new(std::env::current_exe().unwrap())
        .env(JOB_VARIABLE, format!("{job:?}"))
        .env("RAYON_NUM_THREADS", "1")
        .arg(file)
        .output()
        .unwrap();
    String::from_utf8_lossy(&output.stdout).trim().parse().unwrap_or_else(|_| panic!("{output:?}"))
}

/// Does the job that [`measure`] started this process for, if it did.
pub fn serve() -> Option<()> {
    let name = std::env::var(JOB_VARIABLE).ok()?;
    let job = [Job::Model, Job::Reader, Job::Writer, Job::ColdLoad, Job::ColdWrite]
        .into_iter()
        .find(|job| format!("{job:?}") == name)?;
    let (file, mut before) = (std::env::args_os().nth(1)?, 0.0);
    match job {
        Job::Model => {
            let bytes = std::fs::read(file).unwrap();
            before = peak_bytes();
            assert!(!iges::from_slice::<Model>(&bytes).unwrap().is_empty());
        }
        Job::ColdLoad | Job::ColdWrite => {
            let (bytes, mut start) = (std::fs::read(file).unwrap(), Instant::now());
            let model: Model = iges::from_slice(&bytes).unwrap();
            let _text = matches!(job, Job::ColdWrite).then(|| {
                start = Instant::now();
                iges::to_vec(&model).unwrap()
            });
            println!("{}", start.elapsed().as_secs_f64());
            return Some(());
        }
        Job::Reader => {
            let reader = Reader::new(BufReader::new(File::open(file).unwrap())).unwrap();
            assert!(reader.map(|record| record.unwrap().1.params.len()).sum::<usize>() > 0);
        }
        Job::Writer => {
            let writer = Writer::new(File::create(file).unwrap(), Header::default()).unwrap();
            let mut writer = writer.spool_to(tempfile::tempfile().unwrap());
            for patch in models::patches(models::PATCHES) {
                writer.add(&patch).unwrap();
            }
            writer.finish().unwrap();
        }
    }
    println!("{}", peak_bytes() - before);
    Some(())
}
