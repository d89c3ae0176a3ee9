//! Rings, and the polynomials that they make from terms.

use std::mem::MaybeUninit;
use std::sync::Arc;

use flint3_sys as sys;

use super::{
    Coefficient, Domain, Multivariate, MultivariateRing, RawPolynomial, RawRing, Residues,
};
use crate::flint::integer::Fmpz;

impl MultivariateRing {
    pub fn new(domain: Domain, variables: usize) -> Arc<Self> {
        assert!(variables > 0);
        let mut raw = Box::<RawRing>::new_uninit();
        let (target, count, lex) = (
            raw.as_mut_ptr(),
            variables as sys::slong,
            sys::ordering_t_ORD_LEX,
        );
        // SAFETY: the union has room for each context. FLINT copies the modulus and the finite field.
        unsafe {
            match &domain {
                Domain::Integers => sys::fmpz_mpoly_ctx_init(target.cast(), count, lex),
                Domain::Word(p) => sys::nmod_mpoly_ctx_init(target.cast(), count, lex, *p),
                Domain::Large(p) => {
                    sys::fmpz_mod_mpoly_ctx_init(target.cast(), count, lex, Fmpz::new(p).as_ptr())
                }
                Domain::Galois { prime, modulus } => {
                    let mut field = MaybeUninit::uninit();
                    sys::fq_nmod_ctx_init_modulus(
                        field.as_mut_ptr(),
                        &Residues::new(*prime, modulus).0,
                        c"a".as_ptr(),
                    );
                    sys::fq_nmod_mpoly_ctx_init(target.cast(), count, lex, field.as_ptr());
                    sys::fq_nmod_ctx_clear(field.as_mut_ptr());
                }
            }
        }
        Arc::new(Self {
            domain,
            variables,
            raw,
        })
    }

    pub(super) fn raw<T>(&self) -> *mut T {
        self.raw.as_ptr().cast_mut().cast()
    }

    pub fn zero(self: &Arc<Self>) -> Multivariate {
        let mut raw = MaybeUninit::<RawPolynomial>::uninit();
        // SAFETY: the union has room for each polynomial, and none of them points into itself.
        unsafe {
            call!(
                self,
                [
                    fmpz_mpoly_init,
                    nmod_mpoly_init,
                    fmpz_mod_mpoly_init,
                    fq_nmod_mpoly_init
                ](raw.as_mut_ptr())
            )
        };
        Multivariate {
            ring: self.clone(),
            raw,
        }
    }

    /// The sum of the terms, which may come in any order.
    pub fn polynomial<E: AsRef<[u64]>>(
        self: &Arc<Self>,
        terms: impl IntoIterator<Item = (E, Coefficient)>,
    ) -> Multivariate {
        let mut result = self.zero();
        let f = result.as_mut();
        for (exponents, coefficient) in terms {
            assert_eq!(exponents.as_ref().len(), self.variables);
            let e = exponents.as_ref().as_ptr();
            // SAFETY: `f` is of this ring, the coefficient is of its domain, and there is an exponent for each variable.
            unsafe {
                match (&self.domain, &coefficient) {
                    (Domain::Integers, Coefficient::Integer(c)) => {
                        sys::fmpz_mpoly_push_term_fmpz_ui(
                            f.cast(),
                            Fmpz::new(c).as_ptr(),
                            e,
                            self.raw(),
                        )
                    }
                    (Domain::Word(_), Coefficient::Word(c)) => {
                        sys::nmod_mpoly_push_term_ui_ui(f.cast(), *c, e, self.raw())
                    }
                    (Domain::Large(_), Coefficient::Integer(c)) => {
                        sys::fmpz_mod_mpoly_push_term_fmpz_ui(
                            f.cast(),
                            Fmpz::new(c).as_ptr(),
                            e,
                            self.raw(),
                        )
                    }
                    (Domain::Galois { prime, .. }, Coefficient::Galois(c)) => {
                        sys::fq_nmod_mpoly_push_term_fq_nmod_ui(
                            f.cast(),
                            &Residues::new(*prime, c).0,
                            e,
                            self.raw(),
                        )
                    }
                    _ => unreachable!("a coefficient from another domain"),
                }
            }
        }
        // SAFETY: `f` is of this ring.
        unsafe {
            call!(
                self,
                [
                    fmpz_mpoly_sort_terms,
                    nmod_mpoly_sort_terms,
                    fmpz_mod_mpoly_sort_terms,
                    fq_nmod_mpoly_sort_terms
                ](f)
            );
            call!(
                self,
                [
                    fmpz_mpoly_combine_like_terms,
                    nmod_mpoly_combine_like_terms,
                    fmpz_mod_mpoly_combine_like_terms,
                    fq_nmod_mpoly_combine_like_terms
                ](f)
            );
        }
        result
    }
}

impl Drop for MultivariateRing {
    fn drop(&mut self) {
        // SAFETY: every polynomial keeps its ring alive, so none is left.
        unsafe {
            call!(
                self,
                [
                    fmpz_mpoly_ctx_clear,
                    nmod_mpoly_ctx_clear,
                    fmpz_mod_mpoly_ctx_clear,
                    fq_nmod_mpoly_ctx_clear
                ]()
            )
        }
    }
}
