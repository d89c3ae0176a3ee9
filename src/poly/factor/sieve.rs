//! Irreducibility from the degrees of the factors of some images.
//!
//! The degree of a true factor is a sum of degrees in every image. If the images have no such sum in common but the empty
//! one and the whole, there is no proper factor.

use rug::Integer;

/// With the symmetric group as Galois group about five images leave no sum. Smaller groups need more.
const IMAGES: usize = 16;
/// After this many images in a row that rule out nothing, the sums that are left are taken for real.
const IDLE_IMAGES: usize = 3;
/// Chance alone keeps a sum that long about one time in five. Where that would be dear, both limits are so many times higher.
const PATIENCE: usize = 3;
/// The search is given up once the linear factors are so many that one true factor explains them with less than this chance.
const LEAST_CHANCE: f64 = 1e-4;

/// The degrees that a product of some factors of these degrees can have, as bits.
pub fn sums_of_degrees(degrees: impl IntoIterator<Item = usize>) -> Integer {
    let add = |sums: Integer, degree: usize| Integer::from(&sums << degree) | sums;
    degrees.into_iter().fold(Integer::from(1), add)
}

/// What the images so far leave possible.
pub struct Sieve {
    sums: Integer,
    images: usize,
    idle: usize,
    /// A random permutation has k fixed points or more with a chance of at most 1/k!. This is the product of those.
    chance: f64,
    patience: usize,
}

impl Default for Sieve {
    fn default() -> Sieve {
        Sieve {
            sums: Integer::from(-1),
            images: 0,
            idle: 0,
            chance: 1.0,
            patience: 1,
        }
    }
}

impl Sieve {
    pub fn patient() -> Sieve {
        Sieve {
            patience: PATIENCE,
            ..Sieve::default()
        }
    }

    /// Takes the degrees of the irreducible factors of one image, each as often as it divides.
    pub fn add(&mut self, degrees: &[usize]) {
        let fewer = sums_of_degrees(degrees.iter().copied()) & &self.sums;
        self.idle = if fewer == self.sums { self.idle + 1 } else { 0 };
        (self.sums, self.images) = (fewer, self.images + 1);
        // A small group fixes many points now and then, but not each time.
        let linear = degrees.iter().filter(|&&degree| degree == 1).count();
        self.chance /= (1..=linear.min(4)).product::<usize>() as f64;
    }

    pub fn images(&self) -> usize {
        self.images
    }

    pub fn is_irreducible(&self) -> bool {
        self.sums.count_ones() == Some(2)
    }

    /// Whether the latest image ruled out nothing.
    pub fn is_idle(&self) -> bool {
        self.idle > 0
    }

    /// Whether another image is worth its cost.
    pub fn is_open(&self) -> bool {
        !self.is_irreducible()
            && self.images < self.patience * IMAGES
            && self.idle < self.patience * IDLE_IMAGES
            && self.chance > LEAST_CHANCE
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn after(images: &[&[usize]]) -> Sieve {
        let mut sieve = Sieve::default();
        images.iter().for_each(|degrees| sieve.add(degrees));
        sieve
    }

    #[test]
    fn only_images_without_a_common_sum_show_irreducibility() {
        assert!(!after(&[]).is_irreducible());
        assert!(after(&[&[1, 4], &[2, 3]]).is_irreducible());
        assert!(!after(&[&[1, 1, 3], &[2, 3], &[1, 2, 2]]).is_irreducible());
    }

    #[test]
    fn many_linear_factors_in_each_image_end_the_search() {
        let images: [&[usize]; 3] = [&[1, 1, 1, 1, 8, 8], &[1, 1, 1, 1, 7, 9], &[1, 1, 1, 1, 16]];
        assert!(after(&images[..2]).is_open());
        assert!(!after(&images).is_open() && !after(&images).is_idle());
    }
}
