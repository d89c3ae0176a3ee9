//! The families of ideals, by their formulas.

use anyhow::{Context, Result, bail, ensure};

/// The script of `FAMILY-N` or `FAMILY-N+M`, for Singular. The second has M parameters: each is added to one generator
/// in turn, first to its constant term and then to the coefficients of its variables.
pub fn script(name: &str, characteristic: &str) -> Result<String> {
    let (name, parameters) = name.split_once('+').unwrap_or((name, "0"));
    let parameters: usize = parameters.parse().context("M must be a number")?;
    let (width, mut generators) = family(name)?;
    let count = generators.len();
    ensure!(
        parameters <= count * (width + 1),
        "it has too many parameters"
    );
    for j in 0..parameters {
        let monomial = (j / count).checked_sub(1).map_or("1".into(), x);
        generators[j % count] += &format!("+t{j}*{monomial}");
    }
    Ok(format!(
        "ring r = ({characteristic}{}),({}),dp; ideal I = {};",
        join(0..parameters, "", |j| format!(",t{j}")),
        join(0..width, ",", x),
        generators.join(",")
    ))
}

fn x(index: usize) -> String {
    format!("x{index}")
}

fn join(
    indices: impl Iterator<Item = usize>,
    separator: &str,
    item: impl Fn(usize) -> String,
) -> String {
    indices.map(item).collect::<Vec<_>>().join(separator)
}

fn sum(indices: impl Iterator<Item = usize>, term: impl Fn(usize) -> String) -> String {
    format!("(0{})", join(indices, "", |i| format!("+{}", term(i))))
}

/// The number of variables and the generators of `FAMILY-N`.
fn family(name: &str) -> Result<(usize, Vec<String>)> {
    let (family, size) = name.split_once('-').context("expected FAMILY-N")?;
    let n: usize = size
        .parse()
        .ok()
        .filter(|&n| n >= 2)
        .context("N must be a number from 2")?;
    Ok(match family {
        "cyclic" => {
            let orbit = |d| sum(0..n, |i| join(i..i + d, "*", |j| x(j % n)));
            (
                n,
                (1..n)
                    .map(orbit)
                    .chain([join(0..n, "*", x) + "-1"])
                    .collect(),
            )
        }
        "eco" => {
            let products = |k| sum(0..n - 1 - k, |i| format!("x{i}*x{}", i + k));
            let equation = |k| format!("(x{}+{})*x{}-{k}", k - 1, products(k), n - 1);
            (
                n,
                (1..n)
                    .map(equation)
                    .chain([sum(0..n - 1, x) + "+1"])
                    .collect(),
            )
        }
        "katsura" => {
            // The index i stands for i - n, and a variable with a negative index is that with the positive one.
            let convolution = |m| {
                sum(m..=2 * n, |i| {
                    format!("x{}*x{}", i.abs_diff(n), i.abs_diff(n + m))
                })
            };
            let total = sum(0..=2 * n, |i| x(i.abs_diff(n))) + "-1";
            (
                n + 1,
                (0..n)
                    .map(|m| format!("{}-x{m}", convolution(m)))
                    .chain([total])
                    .collect(),
            )
        }
        "noon" => {
            let squares = |i| sum((0..n).filter(|&j| j != i), |j| format!("x{j}^2"));
            (
                n,
                (0..n)
                    .map(|i| format!("10*x{i}*{}-11*x{i}+10", squares(i)))
                    .collect(),
            )
        }
        "reimer" => (
            n,
            (2..n + 2)
                .map(|d| sum(0..n, |i| format!("2*(-1)^{i}*x{i}^{d}")) + "-1")
                .collect(),
        ),
        // The adjacent 2 by 2 minors of a generic 3 by n matrix.
        "minors" => {
            let minor = |i| format!("x{i}*x{}-x{}*x{}", i + n + 1, i + 1, i + n);
            (
                3 * n,
                (0..2 * n).filter(|i| i % n != n - 1).map(minor).collect(),
            )
        }
        // A curve that is prime over Q, and has n conjugate components over the algebraic closure.
        "conjugates" => (
            3,
            vec![
                format!("(x0*x1-x2-1)^{n}-2*(x0+x1^2)^{n}"),
                "x2^2-x0^2-x1^2+3".into(),
            ],
        ),
        // A cone, a twisted cubic and a double curve, all through the origin, in a product with embedded components.
        "mixed" => {
            let (cubic, line) = (
                ["x1-x0^2", "x2-x0*x1"],
                [format!("x0^{n}-x1*x2"), "(x1-x2)^2".into()],
            );
            let products = cubic.iter().flat_map(|f| {
                line.iter()
                    .map(move |g| format!("(x0*x1-x2^2)*({f})*({g})"))
            });
            (3, products.collect())
        }
        _ => bail!("no family is called `{family}`"),
    })
}
