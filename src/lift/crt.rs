//! Chinese remaindering of many numbers over the same primes, along a product tree.

use crate::field::{Field, Fp};
use rug::Integer;

/// Up to this many primes, a sum of word multiples of their cofactors beats another level of the tree.
const LEAF: usize = 96;

enum Node {
    /// The product of the other primes of the leaf, for each.
    Leaf(Vec<Integer>),
    Branch(usize, Box<[(Node, Integer); 2]>),
}

impl Node {
    fn new(primes: &[Fp]) -> (Node, Integer) {
        if primes.len() <= LEAF {
            let product: Integer = primes.iter().map(Fp::p).product();
            return (
                Node::Leaf(
                    primes
                        .iter()
                        .map(|k| product.div_exact_u_ref(k.p()).into())
                        .collect(),
                ),
                product,
            );
        }
        let half = primes.len() / 2;
        let children = [Node::new(&primes[..half]), Node::new(&primes[half..])];
        let product = Integer::from(&children[0].1 * &children[1].1);
        (Node::Branch(half, Box::new(children)), product)
    }

    /// The sum of each factor times the product of the other primes.
    fn combine(&self, factors: &[u32]) -> Integer {
        match self {
            Node::Leaf(cofactors) => {
                let mut sum = Integer::with_capacity(32 * factors.len() + 64);
                cofactors
                    .iter()
                    .zip(factors)
                    .for_each(|(cofactor, &factor)| sum += cofactor * factor);
                sum
            }
            Node::Branch(half, children) => {
                let [(left, left_product), (right, right_product)] = &**children;
                left.combine(&factors[..*half]) * right_product
                    + right.combine(&factors[*half..]) * left_product
            }
        }
    }
}

/// Some primes, and what is worked out once for them.
pub struct Crt<'a> {
    primes: &'a [Fp],
    root: Node,
    pub modulus: Integer,
    /// The inverse, modulo each prime, of the product of the others.
    inverses: Vec<u32>,
}

impl<'a> Crt<'a> {
    pub fn new(primes: &'a [Fp]) -> Crt<'a> {
        let (root, modulus) = Node::new(primes);
        // Modulo one prime, only its own cofactor is left of their sum.
        let sum = root.combine(&vec![1; primes.len()]);
        Crt {
            primes,
            root,
            modulus,
            inverses: primes.iter().map(|k| k.inverse(&k.integer(&sum))).collect(),
        }
    }

    /// The weights with which [`Crt::combine`] gives `factor` times a number.
    pub fn weights(&self, factor: &Integer) -> Vec<u32> {
        self.primes
            .iter()
            .zip(&self.inverses)
            .map(|(k, inverse)| k.mul(inverse, &k.integer(factor)))
            .collect()
    }

    /// The number of least size with these residues.
    pub fn combine(&self, weights: &[u32], residues: impl Iterator<Item = u32>) -> Integer {
        let factors: Vec<u32> = self
            .primes
            .iter()
            .zip(weights)
            .zip(residues)
            .map(|((k, w), r)| k.mul(w, &r))
            .collect();
        if factors.iter().all(|&factor| factor == 0) {
            return Integer::new();
        }
        let mut number = self
            .root
            .combine(&factors)
            .div_rem_round(self.modulus.clone())
            .1;
        number.shrink_to_fit();
        number
    }
}
