//! Images in a checkpoint directory.
//!
//! A record is a list of lists of words, each after its length: the shape, and then the rows.

use super::image::Image;
use crate::checkpoint::Checkpoint;
use crate::context::Context;
use crate::error::Result;
use crate::field::Fp;
use sha2::{Digest, Sha256};
use std::sync::Arc;
use std::time::{Duration, Instant};

/// An image that is computed in less time is not worth a file.
const WORTH_KEEPING: Duration = Duration::from_micros(200);

/// Where the images of one job are kept, if anywhere.
#[derive(Default)]
pub struct Stored {
    place: Option<(Arc<Checkpoint>, String)>,
    /// Whether the job only derives its images from those that are kept there.
    is_index: bool,
}

fn decode(k: &Fp, mut words: &[u32]) -> Option<Image> {
    let mut lists = Vec::new();
    while let Some((&length, rest)) = words.split_first() {
        let list;
        (list, words) = rest.split_at_checked(length as usize)?;
        lists.push(list.to_vec());
    }
    let shape = (!lists.is_empty()).then(|| lists.remove(0))?;
    lists
        .iter()
        .flatten()
        .all(|&residue| residue < k.p())
        .then_some(Image { shape, rows: lists })
}

impl Stored {
    /// `describe` spells out everything that the images depend on. It is called only if there is a checkpoint.
    pub fn new(cx: &Context, kind: &str, describe: impl FnOnce() -> String) -> Stored {
        let place = cx.checkpoint.clone().map(|checkpoint| {
            let digest: String = Sha256::digest(describe())[..12]
                .iter()
                .map(|byte| format!("{byte:02x}"))
                .collect();
            (checkpoint, format!("{kind}-{digest}"))
        });
        Stored {
            place,
            is_index: false,
        }
    }

    /// For a job that derives its images from these: it tells which primes are done, and keeps nothing itself.
    pub fn index(&self) -> Stored {
        Stored {
            place: self.place.clone(),
            is_index: true,
        }
    }

    pub fn has(&self, k: &Fp) -> bool {
        self.place
            .as_ref()
            .is_some_and(|(checkpoint, name)| checkpoint.load(name, k.p()).is_some())
    }

    /// The image that was kept for this prime, or else a new one.
    pub fn image(
        &self,
        k: &Fp,
        compute: impl FnOnce() -> Result<Option<Image>>,
    ) -> Result<Option<Image>> {
        let Some((checkpoint, name)) = self.place.as_ref().filter(|_| !self.is_index) else {
            return compute();
        };
        if let Some(image) = checkpoint
            .load(name, k.p())
            .and_then(|words| decode(k, &words))
        {
            return Ok(Some(image));
        }
        let (start, image) = (Instant::now(), compute()?);
        if let Some(Image { shape, rows }) =
            image.as_ref().filter(|_| start.elapsed() > WORTH_KEEPING)
        {
            let lists = [shape].into_iter().chain(rows);
            let words: Vec<u32> = lists
                .flat_map(|list| [list.len() as u32].into_iter().chain(list.iter().copied()))
                .collect();
            checkpoint.save(name, k.p(), &words)?;
        }
        Ok(image)
    }
}
