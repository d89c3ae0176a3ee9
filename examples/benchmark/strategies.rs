//! The ways in which each system can be asked about a case. A system's time is that of its best way.

use crate::cases::{Case, Coefficients, Question};

/// msolve's probabilistic linear algebra needs a prime above this.
const MSOLVE_LARGE_PRIME: i32 = 1 << 15;

/// One way to run a system.
pub struct Strategy {
    /// It is shown if the system has several.
    pub name: &'static str,
    /// The words before the path of the script.
    pub arguments: String,
    pub script: String,
}

/// The case in Singular's language, which zdecomp reads too.
fn declarations(case: &Case) -> String {
    let coefficients = match &case.coefficients {
        Coefficients::Integers => "integer".into(),
        Coefficients::Field {
            characteristic,
            parameters: None,
        } => characteristic.clone(),
        Coefficients::Field {
            characteristic,
            parameters: Some(names),
        } => format!("({characteristic},{names})"),
    };
    format!(
        "ring ZR = {coefficients},({}),dp;\nideal ZI = {};\n",
        case.variables, case.generators
    )
}

pub fn zdecomp(case: &Case, threads: usize) -> Vec<Strategy> {
    let command = match case.question {
        Question::Gb => "gb",
        Question::Rur => "primdec --form rur",
        Question::Radical => "radical",
        Question::Minass => "minass",
        Question::Primdec => "primdec",
        Question::Ass => "ass",
        Question::Equidim => "equidim",
        Question::Absolute => "primdec --absolute",
    };
    vec![Strategy {
        name: "auto",
        arguments: format!("{command} --json --threads {threads}"),
        script: declarations(case),
    }]
}

pub fn singular(case: &Case, threads: usize) -> Vec<Strategy> {
    use Coefficients::{Field, Integers};
    let is_rational = |characteristic: &String| characteristic == "0";
    let calls: &[&'static str] = match (case.question, &case.coefficients) {
        (Question::Gb, Integers) => &["std"],
        (Question::Radical, Integers) => &["radicalZ"],
        (Question::Minass, Integers) => &["minAssZ"],
        (Question::Primdec, Integers) => &["primdecZ"],
        (_, Integers) | (Question::Rur | Question::Ass, _) => &[],
        (
            Question::Gb,
            Field {
                characteristic,
                parameters: Some(_),
            },
        ) if is_rational(characteristic) => &["slimgb", "ffmodStd", "std"],
        (Question::Gb, _) => &["std", "slimgb"],
        (Question::Radical, _) => &["radical"],
        (Question::Minass, _) => &["minAssGTZ", "minAssChar"],
        (Question::Primdec, _) => &["primdecGTZ", "primdecSY"],
        (Question::Equidim, _) => &["equidim"],
        (Question::Absolute, _) => &["absPrimdecGTZ"],
    };
    let strategy = |&name: &&'static str| {
        let library = match name {
            "ffmodStd" => "ffmodstd",
            _ if case.coefficients == Integers => "primdecint",
            _ => "primdec",
        };
        Strategy {
            name,
            arguments: format!("-q --no-rc --cpus={threads}"),
            script: format!(
                "LIB \"{library}.lib\"; system(\"--ticks-per-sec\", 1000);\n{}\
                 int ZT = rtimer; def ZA = {name}(ZI); \"milliseconds \" + string(rtimer - ZT); quit;",
                declarations(case)
            ),
        }
    };
    calls.iter().map(strategy).collect()
}

pub fn macaulay2(case: &Case, _threads: usize) -> Vec<Strategy> {
    let field = match &case.coefficients {
        Coefficients::Integers if case.question == Question::Gb => "ZZ".into(),
        Coefficients::Integers => return Vec::new(),
        Coefficients::Field {
            characteristic,
            parameters,
        } => {
            let prime = if characteristic == "0" {
                "QQ".into()
            } else {
                format!("ZZ/{characteristic}")
            };
            parameters
                .as_ref()
                .map_or(prime.clone(), |names| format!("(frac({prime}[{names}]))"))
        }
    };
    let calls: &[(&'static str, &str)] = match case.question {
        Question::Gb if field.starts_with("ZZ/") => &[
            ("F4", r#"groebnerBasis(ZI, Strategy => "F4")"#),
            ("gb", "gens gb ZI"),
        ],
        Question::Gb => &[("gb", "gens gb ZI")],
        Question::Radical => &[("radical", "radical ZI")],
        Question::Minass => &[
            ("Birational", "minimalPrimes ZI"),
            (
                "NoBirational",
                r#"minimalPrimes(ZI, Strategy => "NoBirational")"#,
            ),
            ("Legacy", r#"minimalPrimes(ZI, Strategy => "Legacy")"#),
        ],
        Question::Primdec => &[
            ("SY", "primaryDecomposition ZI"),
            (
                "Comodule",
                r#"primaryDecomposition(ZI, Strategy => "Comodule")"#,
            ),
            (
                "EHV",
                "primaryDecomposition(ZI, Strategy => EisenbudHunekeVasconcelos)",
            ),
        ],
        Question::Ass => &[
            ("Strategy 2", "associatedPrimes ZI"),
            ("Strategy 1", "associatedPrimes(ZI, Strategy => 1)"),
        ],
        Question::Rur | Question::Equidim | Question::Absolute => &[],
    };
    let strategy = |&(name, call): &(&'static str, &str)| Strategy {
        name,
        arguments: "--script".into(),
        script: format!(
            "ZR = {field}[{}];\nZI = ideal({});\n\
             print(\"milliseconds \" | toString(1000 * first elapsedTiming({call})))",
            case.variables, case.generators
        ),
    };
    calls.iter().map(strategy).collect()
}

/// The characteristic, if msolve has the field.
fn msolve_characteristic(case: &Case) -> Option<i32> {
    match &case.coefficients {
        Coefficients::Field {
            characteristic,
            parameters: None,
        } => characteristic.parse().ok(),
        Coefficients::Field { .. } | Coefficients::Integers => None,
    }
}

pub fn msolve(case: &Case, threads: usize) -> Vec<Strategy> {
    let mode = match case.question {
        Question::Gb => "-g 2",
        Question::Rur => "-P 2",
        _ => return Vec::new(),
    };
    let strategy = |characteristic| Strategy {
        name: "exact",
        arguments: format!("{mode} -t {threads} -f"),
        script: format!(
            "{}\n{characteristic}\n{}\n",
            case.variables, case.generators
        ),
    };
    msolve_characteristic(case)
        .map(strategy)
        .into_iter()
        .collect()
}

/// msolve's probabilistic linear algebra. It is shown apart, since its answer is not certain.
pub fn msolve_probabilistic(case: &Case, threads: usize) -> Vec<Strategy> {
    let mut all = msolve(case, threads);
    all.retain(|_| msolve_characteristic(case) > Some(MSOLVE_LARGE_PRIME));
    all.iter_mut()
        .for_each(|strategy| strategy.arguments.insert_str(0, "-l 44 "));
    all
}
