//! Measures the kernels on one core, as a share of what the core can multiply and add in registers.
//!
//! Run it with `cargo run --release --example kernels`.

use std::hint::black_box;
use std::time::Instant;

// The kernels are private to the library, and depend on nothing else in it.
#[allow(dead_code, unused_imports)]
#[path = "../src/kernel/mod.rs"]
mod kernel;

use kernel::{BATCH, Batch, Bundle, Isa, Modulus, MonicRow, Panels};

const SIZE: usize = 960;

/// The best rate of some runs, in 10^9 products a second.
fn rate(products: usize, mut run: impl FnMut()) -> f64 {
    let time = |_| {
        let start = Instant::now();
        run();
        start.elapsed().as_secs_f64()
    };
    products as f64 / (0..12).map(time).fold(f64::MAX, f64::min) / 1e9
}

/// Independent products and sums on twelve registers, with the two instructions that the kernels use. Below 2^16 the
/// product has better ones, and passes this rate.
#[cfg(target_arch = "x86_64")]
fn peak(isa: Isa) -> Option<f64> {
    const ROUNDS: usize = 2_000_000;
    macro_rules! spin {
        ($r:literal, $($sum:literal)*) => {
            // SAFETY: the instruction set is available, and the loop changes only registers that a call may change.
            || unsafe {
                std::arch::asm!(
                    "2:",
                    $(concat!("vpmuldq ", $r, "15, ", $r, "14, ", $r, "13\n vpaddq ", $r, $sum, ", ", $r, $sum, ", ", $r, "15"),)*
                    "dec rcx", "jnz 2b", "vzeroupper",
                    inout("rcx") ROUNDS => _, clobber_abi("C"),
                )
            }
        };
    }
    match isa.name() {
        "avx2" => Some(rate(
            ROUNDS * 12 * 4,
            spin!("ymm", 0 1 2 3 4 5 6 7 8 9 10 11),
        )),
        "avx512" => Some(rate(
            ROUNDS * 12 * 8,
            spin!("zmm", 0 1 2 3 4 5 6 7 8 9 10 11),
        )),
        _ => None,
    }
}

#[cfg(not(target_arch = "x86_64"))]
fn peak(_: Isa) -> Option<f64> {
    None
}

fn residues(count: usize, p: u32) -> Vec<u32> {
    (1..=count as u64)
        .map(|i| (i.wrapping_mul(0x9e37_79b9_7f4a_7c15) % u64::from(p)) as u32)
        .collect()
}

fn product(isa: Isa, p: u32) -> f64 {
    let (modulus, entries) = (Modulus::new(p), residues(SIZE * SIZE, p));
    let (right, mut target) = (
        Panels::new(isa, &modulus, &entries, SIZE, SIZE),
        entries.clone(),
    );
    rate(SIZE.pow(3), || {
        kernel::multiply_add(isa, &modulus, black_box(&mut target), &entries, &right)
    })
}

/// `SIZE` pivot rows in bundles of `height`, whose tails lie on every other one of the free columns.
fn reduction(isa: Isa, p: u32, height: usize) -> f64 {
    let (entries, width) = (residues(SIZE * SIZE, p), 3 * SIZE);
    let (leads, columns): (Vec<u32>, Vec<u32>) = (
        (0..SIZE as u32).collect(),
        (SIZE as u32..width as u32).step_by(2).collect(),
    );
    let rows: Vec<MonicRow> = (0..)
        .zip(entries.chunks(SIZE))
        .map(|(lead, tail)| MonicRow { lead, tail })
        .collect();
    let bundles: Vec<Bundle> = rows
        .chunks(height)
        .map(|rows| Bundle {
            columns: &columns,
            rows,
        })
        .collect();
    let (mut batch, mut rest) = (
        Batch::new(isa, &Modulus::new(p), width, SIZE),
        vec![0; BATCH * (width - SIZE)],
    );
    rate(BATCH * SIZE * SIZE, || {
        batch.load(0, &leads, &entries);
        batch.finish(&bundles, SIZE, black_box(&mut rest));
    })
}

fn main() -> Result<(), rayon::ThreadPoolBuildError> {
    rayon::ThreadPoolBuilder::new()
        .num_threads(1)
        .build_global()?;
    println!(
        "| Instructions | Prime | Product | Reduction, bundles of 24 | Reduction, single rows |\n|---|---|---|---|---|"
    );
    for isa in Isa::available() {
        let peak = peak(isa);
        let cell = |rate: f64| {
            peak.map_or(format!("{rate:.1}"), |peak| {
                format!("{rate:.1} ({:.0} %)", 100.0 * rate / peak)
            })
        };
        for p in [32_003, 65_521, 1_073_741_827, 2_147_483_647] {
            let cells = [product(isa, p), reduction(isa, p, 24), reduction(isa, p, 1)].map(cell);
            println!("| {} | {p} | {} |", isa.name(), cells.join(" | "));
        }
    }
    Ok(())
}
