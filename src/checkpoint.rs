//! A directory of finished work: one file for each job and prime. A step that is not modular has the prime 0.
//!
//! A directory belongs to one input. The name of every file starts with the format version and a digest of that input,
//! so ownership survives any damage to contents. A record is written under a private name and then renamed, which lets
//! any number of processes share the directory without locks. A record that fails its checksum counts as absent.
//!
//! Format 1, little-endian: `ZDCP`, version (u32), prime (u32), count (u64), the words (u32 each), and the SHA-256 of
//! the input's digest, the job's digest and all preceding bytes.

use std::fs::{self, File};
use std::io::{self, Write};
use std::path::{Path, PathBuf};
use std::sync::atomic::{AtomicBool, Ordering::Relaxed};

use sha2::{Digest, Sha256};

const MAGIC: &[u8; 4] = b"ZDCP";
const VERSION: u32 = 1;
const EXTENSION: &str = ".zdcp";
const HEADER_BYTES: usize = 20;

type Hash = [u8; 32];

/// Why a checkpoint directory cannot be used.
#[derive(Debug, thiserror::Error)]
pub enum CheckpointError {
    #[error("the checkpoint directory {} belongs to another input; give a new directory, or remove that one", .0.display())]
    OtherInput(PathBuf),
    #[error("the checkpoint directory {} has a format that this version does not read; give a new one", .0.display())]
    OtherFormat(PathBuf),
    #[error("cannot write to the checkpoint directory {}: {}", .0.display(), .1)]
    Write(PathBuf, io::Error),
}

/// An open checkpoint directory.
#[derive(Debug)]
pub struct Checkpoint {
    directory: PathBuf,
    input: Hash,
    is_used: AtomicBool,
}

impl Checkpoint {
    /// Opens or creates `directory` for the input that `identity` spells out. One of another input is left untouched.
    pub fn open(directory: &Path, identity: &[u8]) -> Result<Self, CheckpointError> {
        let store = Self {
            directory: directory.to_owned(),
            input: Sha256::digest(identity).into(),
            is_used: AtomicBool::new(false),
        };
        let failed = |error| CheckpointError::Write(directory.to_owned(), error);
        fs::create_dir_all(directory).map_err(failed)?;
        let prefix = store.prefix();
        for entry in fs::read_dir(directory).map_err(failed)? {
            let name = entry
                .map_err(failed)?
                .file_name()
                .to_string_lossy()
                .into_owned();
            if name.ends_with(EXTENSION) && !name.starts_with(&prefix) {
                let same_format = name.starts_with(&format!("v{VERSION}-"));
                let refusal = if same_format {
                    CheckpointError::OtherInput
                } else {
                    CheckpointError::OtherFormat
                };
                return Err(refusal(directory.to_owned()));
            }
        }
        // An empty file claims the directory before the first record is finished.
        File::create(directory.join(format!("{prefix}claim{EXTENSION}"))).map_err(failed)?;
        Ok(store)
    }

    /// The words saved for `job` at `prime`, unless they are absent or damaged.
    pub fn load(&self, job: &str, prime: u32) -> Option<Vec<u32>> {
        let job = Sha256::digest(job).into();
        let words = self.decode(&job, prime, &fs::read(self.path(&job, prime)).ok()?)?;
        self.is_used.store(true, Relaxed);
        Some(words)
    }

    /// Keeps `words` for `job` at `prime`. The name `job` must determine the computation, given the input.
    pub fn save(&self, job: &str, prime: u32, words: &[u32]) -> Result<(), CheckpointError> {
        let job = Sha256::digest(job).into();
        let write = || -> io::Result<()> {
            let mut private = tempfile::Builder::new()
                .prefix(&self.prefix())
                .suffix(".part")
                .make_in(&self.directory, |path| File::create_new(path))?;
            // No fsync: a record torn by a power cut fails its checksum and is computed again.
            private
                .as_file_mut()
                .write_all(&self.encode(&job, prime, words))?;
            private.persist(self.path(&job, prime))?;
            self.is_used.store(true, Relaxed);
            Ok(())
        };
        write().map_err(|error| CheckpointError::Write(self.directory.clone(), error))
    }

    /// Whether this run has loaded or saved a record.
    pub fn is_used(&self) -> bool {
        self.is_used.load(Relaxed)
    }

    fn prefix(&self) -> String {
        format!("v{VERSION}-{}-", short_hex(&self.input))
    }

    fn path(&self, job: &Hash, prime: u32) -> PathBuf {
        self.directory.join(format!(
            "{}{}-{prime}{EXTENSION}",
            self.prefix(),
            short_hex(job)
        ))
    }

    fn checksum(&self, job: &Hash, body: &[u8]) -> Hash {
        Sha256::new()
            .chain_update(self.input)
            .chain_update(job)
            .chain_update(body)
            .finalize()
            .into()
    }

    fn encode(&self, job: &Hash, prime: u32, words: &[u32]) -> Vec<u8> {
        let mut bytes = header(prime, words.len());
        bytes.reserve(4 * words.len() + size_of::<Hash>());
        bytes.extend(words.iter().flat_map(|word| word.to_le_bytes()));
        let checksum = self.checksum(job, &bytes);
        bytes.extend(checksum);
        bytes
    }

    fn decode(&self, job: &Hash, prime: u32, bytes: &[u8]) -> Option<Vec<u32>> {
        let (body, checksum) = bytes.split_last_chunk()?;
        let (found, payload) = body.split_at_checked(HEADER_BYTES)?;
        let (words, rest) = payload.as_chunks();
        (rest.is_empty()
            && found == header(prime, words.len())
            && *checksum == self.checksum(job, body))
        .then(|| words.iter().map(|&word| u32::from_le_bytes(word)).collect())
    }
}

fn header(prime: u32, count: usize) -> Vec<u8> {
    [
        &MAGIC[..],
        &VERSION.to_le_bytes(),
        &prime.to_le_bytes(),
        &(count as u64).to_le_bytes(),
    ]
    .concat()
}

fn short_hex(hash: &Hash) -> String {
    hash[..8].iter().map(|byte| format!("{byte:02x}")).collect()
}

#[cfg(test)]
mod tests {
    use super::*;

    /// Written by format 1 for the input `sample` and the job `basis` at 32003.
    const SAMPLE: &[u8] = include_bytes!("../tests/samples/checkpoint-1.zdcp");
    const WORDS: [u32; 4] = [0, 1, 32002, u32::MAX];

    fn in_new_directory(test: impl FnOnce(&Path, Checkpoint)) {
        let directory = tempfile::tempdir().unwrap();
        let directory = directory.path();
        test(directory, Checkpoint::open(directory, b"sample").unwrap());
    }

    #[test]
    fn reads_and_writes_the_stored_sample() {
        in_new_directory(|directory, store| {
            let path = directory.join("v1-af2bdbe1aa9b6ec1-a7a3c8f654761303-32003.zdcp");
            fs::write(&path, SAMPLE).unwrap();
            assert_eq!(store.load("basis", 32003).unwrap(), WORDS);
            fs::write(&path, b"damaged").unwrap();
            assert_eq!(store.load("basis", 32003), None);
            store.save("basis", 32003, &WORDS).unwrap();
            assert_eq!(fs::read(path).unwrap(), SAMPLE);
        });
    }

    #[test]
    fn a_record_serves_only_its_input_job_and_prime() {
        in_new_directory(|_, store| {
            let job = Sha256::digest("basis").into();
            assert_eq!(store.decode(&job, 32009, SAMPLE), None);
            assert_eq!(store.decode(&[0; 32], 32003, SAMPLE), None);
            assert_eq!(
                Checkpoint {
                    input: [0; 32],
                    ..store
                }
                .decode(&job, 32003, SAMPLE),
                None
            );
        });
    }

    #[test]
    fn other_inputs_and_formats_are_refused_without_a_trace() {
        in_new_directory(|directory, _| {
            assert!(matches!(
                Checkpoint::open(directory, b"other"),
                Err(CheckpointError::OtherInput(_))
            ));
            assert_eq!(fs::read_dir(directory).unwrap().count(), 1);
            Checkpoint::open(directory, b"sample").unwrap();
            fs::write(directory.join("v2-0-claim.zdcp"), "").unwrap();
            assert!(matches!(
                Checkpoint::open(directory, b"sample"),
                Err(CheckpointError::OtherFormat(_))
            ));
        });
    }

    #[test]
    fn concurrent_writers_never_expose_a_partial_record() {
        in_new_directory(|directory, store| {
            let words: Vec<u32> = (0..20_000).collect();
            std::thread::scope(|scope| {
                for _ in 0..4 {
                    scope.spawn(|| {
                        for _ in 0..25 {
                            store.save("job", 7, &words).unwrap();
                            assert_eq!(store.load("job", 7).as_ref(), Some(&words));
                        }
                    });
                }
            });
            assert_eq!(fs::read_dir(directory).unwrap().count(), 2);
        });
    }

    #[test]
    fn fuzzed_records_are_rejected() {
        in_new_directory(|_, store| {
            let job = Sha256::digest("basis").into();
            for round in 0u32..20_000 {
                let mut bytes = SAMPLE.to_vec();
                for edit in Sha256::digest(round.to_le_bytes())
                    .chunks(4)
                    .take(1 + round as usize % 8)
                {
                    let place = usize::from(edit[1]) % (bytes.len() + 1);
                    match edit[0] % 4 {
                        0 => bytes.truncate(place),
                        1 => bytes.insert(place, edit[2]),
                        _ => bytes
                            .get_mut(place)
                            .into_iter()
                            .for_each(|byte| *byte ^= 1 << (edit[2] % 8)),
                    }
                }
                assert_eq!(
                    store.decode(&job, 32003, &bytes).is_some(),
                    bytes == SAMPLE,
                    "round {round}"
                );
                // A right checksum must not make the reader trust a wrong length.
                let checksum = store.checksum(&job, &bytes);
                bytes.extend(checksum);
                let read = store.decode(&job, 32003, &bytes);
                assert!(
                    read.is_none_or(|words| store.encode(&job, 32003, &words) == bytes),
                    "round {round}"
                );
            }
        });
    }
}
