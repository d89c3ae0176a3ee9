//! The commands. Their comments are the text of `--help` and of the man page.

use std::ffi::OsString;
use std::path::{Path, PathBuf};

use clap::{Args, CommandFactory, FromArgMatches, Parser, Subcommand, value_parser};

use super::options::Options;
use super::package::Host;
use super::values::{self, Tested, named};
use crate::decompose::{FactorMethod, Form, IdempotentMethod, Kind, Method, MinpolyMethod, Named};
use crate::decompose::{PrimaryMethod, PrimesMethod, RadicalMethod, TestMethod};

const EXAMPLES: &str = "\
Examples:
  zdecomp primdec job.sing
  zdecomp radical --format m2 job.m2
  zdecomp primdec --component 2 job.sing | zdecomp solve --real

Exit codes:
  0 done; 1 `is` or `verify` said no; 2 bad input, usage or a failed write;
  3 a limit was reached; 70 a bug in zdecomp; 130 interrupted";

/// Radicals and primary decompositions of the ideal in a Singular or Macaulay2 script
#[derive(Parser)]
#[command(name = "zdecomp", version, after_help = EXAMPLES, args_override_self = true)]
pub struct Arguments {
    #[command(subcommand)]
    pub command: Command,
    #[command(flatten)]
    pub options: Options,
}

#[derive(Subcommand)]
pub enum Command {
    #[command(flatten)]
    Task(Task),
    /// Run many jobs in parallel: JSON Lines in and out, in order. The options are defaults for each job
    #[command(after_help = r#"Example:
  echo '{"id": 1, "args": ["primdec"], "file": "job.sing"}' | zdecomp batch --timeout 5"#)]
    Batch {
        /// The jobs, one a line [default: standard input]
        file: Option<PathBuf>,
        /// The threads that one job may use, once it has lasted; --threads is the number of jobs at a time
        #[arg(long, value_name = "N", default_value_t = 1, value_parser = values::threads)]
        threads_per_job: usize,
    },
    /// Print the package with which Macaulay2 or Singular calls zdecomp
    #[command(after_help = "Example:\n  zdecomp package m2 --install")]
    Package {
        /// The system
        host: Host,
        /// Put the file where that system looks for it
        #[arg(long)]
        install: bool,
    },
    /// Print a shell's completions
    #[command(after_help = "Example:\n  source <(zdecomp completions bash)")]
    Completions {
        /// The shell
        shell: clap_complete::Shell,
    },
    /// Print the man page
    #[command(after_help = "Example:\n  zdecomp man | man -l -")]
    Man,
    /// Print the JSON Schema of the output
    #[command(after_help = "Example:\n  zdecomp schema -o zdecomp.schema.json")]
    Schema,
}

/// A command that works on one ideal.
#[derive(Subcommand)]
pub enum Task {
    /// Minimal primary decomposition, with the primes
    #[command(after_help = "Example:\n  zdecomp primdec --form summary job.sing")]
    Primdec(Decompose<PrimaryMethod>),
    /// Minimal primes
    #[command(after_help = "Example:\n  zdecomp minass --saturate 'x*y' job.m2")]
    Minass(Decompose<PrimesMethod>),
    /// Associated primes, minimal and embedded, without their primary ideals
    #[command(after_help = "Example:\n  zdecomp ass --form generators job.m2")]
    Ass(Decompose<PrimaryMethod>),
    /// One unmixed ideal for each dimension; they intersect in the ideal
    #[command(after_help = "Example:\n  zdecomp equidim --top job.sing")]
    Equidim(Equidim),
    /// The radical
    #[command(
        after_help = "Example:\n  zdecomp radical --format singular -o radical.sing job.sing"
    )]
    Radical {
        /// The method
        #[arg(long, default_value = "auto", value_parser = values::method::<RadicalMethod>())]
        algo: Method<RadicalMethod>,
        /// Give the radical by its Gröbner basis, by the input's numbers alone, or by a few generators
        #[arg(long, default_value = "gb", value_parser = named(&values::FORMS[..3]))]
        form: Form,
        #[command(flatten)]
        script: Script,
    },
    /// The reduced Gröbner basis
    #[command(after_help = "Example:\n  zdecomp gb --order lp job.sing")]
    Gb(Shown),
    /// The ring, the dimension, the degree and an independent set
    #[command(after_help = "Example:\n  zdecomp info --staircase job.sing")]
    Info {
        /// List the monomials that are a basis of the quotient
        #[arg(long)]
        staircase: bool,
        #[command(flatten)]
        script: Script,
    },
    /// The points of a zero-dimensional ideal, with their multiplicities
    #[command(after_help = "Example:\n  zdecomp solve --real --digits 30 job.sing")]
    Solve(Solve),
    /// Test a property of the ideal; a no comes with a witness, and with exit code 1
    #[command(after_help = "Example:\n  zdecomp is prime job.m2")]
    Is {
        /// The property
        #[arg(value_parser = named(values::PROPERTIES))]
        property: Tested,
        /// Ask whether the ideal is prime over the algebraic closure
        #[arg(long)]
        absolute: bool,
        /// The method
        #[arg(long, default_value = "auto", value_parser = values::method::<TestMethod>())]
        algo: Method<TestMethod>,
        #[command(flatten)]
        script: Script,
    },
    /// The minimal polynomial of an element of the quotient, in T
    #[command(after_help = "Example:\n  zdecomp minpoly 'x+2*y' job.sing")]
    Minpoly(Element),
    /// The characteristic polynomial of an element of the quotient, in T
    #[command(after_help = "Example:\n  zdecomp charpoly 'x+2*y' job.sing")]
    Charpoly(Element),
    /// The primitive idempotents of the quotient
    #[command(after_help = "Example:\n  zdecomp idempotents job.sing")]
    Idempotents {
        /// The method
        #[arg(long, default_value = "auto", value_parser = values::method::<IdempotentMethod>())]
        algo: Method<IdempotentMethod>,
        #[command(flatten)]
        script: Script,
    },
    /// The irreducible factors of a polynomial over the script's field
    #[command(after_help = "Example:\n  zdecomp factor --over-ideal 'y^4-4' tower.sing")]
    Factor {
        /// A polynomial of the ring
        #[arg(allow_hyphen_values = true)]
        polynomial: String,
        /// Factor over the field that the ideal defines in the variables that it mentions
        #[arg(long)]
        over_ideal: bool,
        /// The method
        #[arg(long, default_value = "auto", value_parser = values::method::<FactorMethod>())]
        algo: Method<FactorMethod>,
        #[command(flatten)]
        script: Script,
    },
    /// The normal form of a polynomial, which is 0 for a member of the ideal
    #[command(after_help = "Example:\n  zdecomp reduce 'x^5-y' job.sing")]
    Reduce {
        /// A polynomial of the ring
        #[arg(allow_hyphen_values = true)]
        polynomial: String,
        #[command(flatten)]
        script: Script,
    },
    /// Check a stored result against the ideal, trusting nothing in it; a no comes with exit code 1
    #[command(after_help = "Example:\n  zdecomp verify result.json job.sing")]
    Verify {
        /// What `radical`, `primdec`, `minass`, `ass`, `equidim` or `is unmixed` printed with --json
        result: PathBuf,
        #[command(flatten)]
        script: Script,
    },
}

#[derive(Args)]
pub struct Script {
    /// A Singular, Macaulay2 or msolve file, or a result of zdecomp [default: standard input]
    file: Option<PathBuf>,
}

#[derive(Args)]
pub struct Shown {
    /// Print the basis, or the numbers alone
    #[arg(long, default_value = "gb", value_parser = named(&values::FORMS[..2]))]
    pub form: Form,
    #[command(flatten)]
    script: Script,
}

#[derive(Args)]
pub struct Decompose<N: Named> {
    /// The method
    #[arg(long, default_value = "auto", value_parser = values::method::<N>())]
    pub algo: Method<N>,
    /// Give components by Gröbner bases, by their numbers alone, by a few generators, or by rational univariate representations
    #[arg(long, default_value = "gb", value_parser = named(values::FORMS))]
    pub form: Form,
    /// Print only component N, counted from 1, as a script that another zdecomp can read
    #[arg(long, value_name = "N", value_parser = values::positive)]
    pub component: Option<usize>,
    /// Also split each prime over the algebraic closure, and give one of its conjugates
    #[arg(long)]
    pub absolute: bool,
    /// Also list polynomials in the parameters, off whose zeros the answer holds when they are given values
    #[arg(long)]
    pub special: bool,
    #[command(flatten)]
    script: Script,
}

#[derive(Args)]
pub struct Equidim {
    /// Only the part of top dimension, the equidimensional hull
    #[arg(long)]
    pub top: bool,
    /// Give the parts by Gröbner bases, by their numbers alone, or by a few generators
    #[arg(long, default_value = "gb", value_parser = named(&values::FORMS[..3]))]
    pub form: Form,
    /// Print only part N, counted from 1, as a script that another zdecomp can read
    #[arg(long, value_name = "N", value_parser = values::positive)]
    pub component: Option<usize>,
    #[command(flatten)]
    script: Script,
}

#[derive(Args)]
pub struct Element {
    /// A polynomial of the ring
    #[arg(allow_hyphen_values = true)]
    pub element: String,
    /// The method
    #[arg(long, default_value = "auto", value_parser = values::method::<MinpolyMethod>())]
    pub algo: Method<MinpolyMethod>,
    #[command(flatten)]
    script: Script,
}

#[derive(Args)]
pub struct Solve {
    /// Only the real points
    #[arg(long)]
    pub real: bool,
    /// Only the points whose coordinates are all real and positive
    #[arg(long)]
    pub positive: bool,
    /// Only the points whose coordinates all lie in the field
    #[arg(long)]
    pub rational: bool,
    /// Over a number field: discs for all points, for each embedding of the field
    #[arg(long)]
    pub numeric: bool,
    /// The number of correct decimal digits
    #[arg(long, value_name = "N", default_value_t = 16, value_parser = value_parser!(u32).range(1..=1_000_000))]
    pub digits: u32,
    #[command(flatten)]
    script: Script,
}

impl Arguments {
    /// Built once, it serves any number of calls of [`Arguments::read`].
    pub fn grammar() -> clap::Command {
        Self::command()
    }

    /// The arguments in `words`, and the name of their command.
    pub fn read<W: Into<OsString> + Clone>(
        grammar: &mut clap::Command,
        words: impl IntoIterator<Item = W>,
    ) -> Result<(Self, String), clap::Error> {
        let mut matches = grammar.try_get_matches_from_mut(words)?;
        let name = matches.subcommand_name().unwrap_or_default().to_owned();
        Ok((Self::from_arg_matches_mut(&mut matches)?, name))
    }
}

impl Task {
    /// The input file, unless it is standard input.
    pub fn file(&self) -> Option<&Path> {
        let (Task::Primdec(Decompose { script, .. })
        | Task::Minass(Decompose { script, .. })
        | Task::Ass(Decompose { script, .. })
        | Task::Equidim(Equidim { script, .. })
        | Task::Radical { script, .. }
        | Task::Gb(Shown { script, .. })
        | Task::Info { script, .. }
        | Task::Solve(Solve { script, .. })
        | Task::Is { script, .. }
        | Task::Minpoly(Element { script, .. })
        | Task::Charpoly(Element { script, .. })
        | Task::Idempotents { script, .. }
        | Task::Factor { script, .. }
        | Task::Reduce { script, .. }
        | Task::Verify { script, .. }) = self;
        script
            .file
            .as_deref()
            .filter(|&file| file != Path::new("-"))
    }

    /// The name of the method.
    pub fn method(&self) -> &'static str {
        match self {
            Task::Primdec(asked) | Task::Ass(asked) => asked.algo.name(),
            Task::Minass(asked) => asked.algo.name(),
            Task::Minpoly(asked) | Task::Charpoly(asked) => asked.algo.name(),
            Task::Radical { algo, .. } => algo.name(),
            Task::Is { algo, .. } => algo.name(),
            Task::Idempotents { algo, .. } => algo.name(),
            Task::Factor { algo, .. } => algo.name(),
            _ => "auto",
        }
    }

    pub fn form(&self) -> Form {
        match self {
            Task::Primdec(Decompose { form, .. })
            | Task::Minass(Decompose { form, .. })
            | Task::Ass(Decompose { form, .. })
            | Task::Equidim(Equidim { form, .. })
            | Task::Radical { form, .. }
            | Task::Gb(Shown { form, .. }) => *form,
            _ => Form::Gb,
        }
    }

    /// Whether primes are split over the algebraic closure.
    pub fn is_absolute(&self) -> bool {
        matches!(
            self,
            Task::Primdec(Decompose { absolute: true, .. })
                | Task::Minass(Decompose { absolute: true, .. })
                | Task::Ass(Decompose { absolute: true, .. })
                | Task::Is { absolute: true, .. }
        )
    }

    /// What the answer lists, if it is a list of components.
    pub fn kind(&self) -> Option<Kind> {
        match self {
            Task::Primdec(_) => Some(Kind::Primary),
            Task::Minass(_) => Some(Kind::MinimalPrimes),
            Task::Ass(_) => Some(Kind::AssociatedPrimes),
            Task::Equidim(Equidim { top: true, .. }) => Some(Kind::Hull),
            Task::Equidim(_) => Some(Kind::Parts),
            _ => None,
        }
    }

    /// Whether the special values of the parameters are asked for.
    pub fn lists_special(&self) -> bool {
        matches!(
            self,
            Task::Primdec(Decompose { special: true, .. })
                | Task::Minass(Decompose { special: true, .. })
                | Task::Ass(Decompose { special: true, .. })
        )
    }

    pub fn component(&self) -> Option<usize> {
        match self {
            Task::Primdec(Decompose { component, .. })
            | Task::Minass(Decompose { component, .. })
            | Task::Ass(Decompose { component, .. })
            | Task::Equidim(Equidim { component, .. }) => *component,
            _ => None,
        }
    }
}
