//! Names that are safe in a script: legal in the target language, distinct, and with no other meaning there.

use rustc_hash::FxHashSet;

use super::script::Language;

const SINGULAR_NAMES: &str = include_str!("singular-names.txt");
const MACAULAY2_NAMES: &str = include_str!("macaulay2-names.txt");
/// Macaulay2 has thousands of longer names, which are not listed: any longer word may be one of them.
const MACAULAY2_LISTED_LENGTH: usize = 8;

/// The names that are in use in one script.
pub struct Names {
    language: Language,
    reserved: FxHashSet<&'static str>,
    /// Whole names, and the stems of indexed ones.
    taken: FxHashSet<String>,
}

impl Names {
    /// Spells the `declared` names of a ring in `language`. Each keeps its spelling if it can.
    pub fn translate(language: Language, declared: &[String]) -> (Self, Vec<String>) {
        let listed = if language == Language::Singular {
            SINGULAR_NAMES
        } else {
            MACAULAY2_NAMES
        };
        let reserved = listed
            .lines()
            .skip(1)
            .flat_map(str::split_whitespace)
            .collect();
        let mut names = Self {
            language,
            reserved,
            taken: FxHashSet::default(),
        };

        let mut spelled: Vec<_> = declared
            .iter()
            .map(|name| names.claim_plain(name))
            .collect();
        let plain = names.taken.clone();
        for (name, slot) in declared
            .iter()
            .zip(&mut spelled)
            .filter(|(_, slot)| slot.is_none())
        {
            *slot = names.claim_indexed(name, &plain);
        }
        let spelled = declared
            .iter()
            .zip(spelled)
            .map(|(name, slot)| slot.unwrap_or_else(|| names.fresh(name)));
        let spelled = spelled.collect();
        (names, spelled)
    }

    /// A new name that resembles `wish`.
    pub fn fresh(&mut self, wish: &str) -> String {
        let mut name: String = wish.chars().filter(char::is_ascii_alphanumeric).collect();
        if !name.starts_with(|c: char| c.is_ascii_alphabetic()) {
            name.insert(0, 'v');
        }
        let alternatives = (0..).map(|number| format!("{name}v{number}"));
        let mut candidates = [name.clone()].into_iter().chain(alternatives);
        candidates
            .find_map(|candidate| self.claim_plain(&candidate))
            .unwrap_or_default()
    }

    fn is_free_word(&self, word: &str) -> bool {
        let singular = self.language == Language::Singular;
        let extra = if singular { '_' } else { '\'' };
        let may_be_unlisted =
            !singular && word.len() > MACAULAY2_LISTED_LENGTH && !word.ends_with(char::is_numeric);
        word.starts_with(|c: char| c.is_ascii_alphabetic())
            && word
                .chars()
                .all(|c| c.is_ascii_alphanumeric() || c == extra)
            && !may_be_unlisted
            && !self.reserved.contains(word)
    }

    fn claim_plain(&mut self, name: &str) -> Option<String> {
        (self.is_free_word(name) && self.taken.insert(name.to_owned())).then(|| name.to_owned())
    }

    /// Respells `x(1)(2)` or `x_(1,2)`, unless the stem is itself one of the `plain` names.
    fn claim_indexed(&mut self, name: &str, plain: &FxHashSet<String>) -> Option<String> {
        let (stem, rest) = name.split_at(name.find(['_', '('])?);
        let indices = rest
            .split(['_', '(', ')', ',', '{', '}'])
            .filter(|index| !index.is_empty());
        let indices: Vec<i32> = indices
            .map(|index| index.trim().parse().ok())
            .collect::<Option<_>>()?;
        let listed = |separator| {
            indices
                .iter()
                .map(i32::to_string)
                .collect::<Vec<_>>()
                .join(separator)
        };
        let spelled = match (self.language, &indices[..]) {
            (_, []) => return None,
            (Language::Singular, _) => format!("{stem}({})", listed(")(")),
            (Language::Macaulay2, [index]) if *index >= 0 => format!("{stem}_{index}"),
            (Language::Macaulay2, _) => format!("{stem}_({})", listed(",")),
        };
        let is_new =
            self.is_free_word(stem) && !plain.contains(stem) && self.taken.insert(spelled.clone());
        is_new.then(|| {
            self.taken.insert(stem.to_owned());
            spelled
        })
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn translated(language: Language, declared: &str) -> String {
        Names::translate(
            language,
            &declared.split(' ').map(String::from).collect::<Vec<_>>(),
        )
        .1
        .join(" ")
    }

    #[test]
    fn singular_names_are_legal_and_distinct() {
        assert_eq!(
            translated(Language::Singular, "x_1 p_(1,2) k_on x(3)"),
            "x_1 p(1)(2) k_on x(3)"
        );
        assert_eq!(
            translated(Language::Singular, "y' y deg degv0 α"),
            "yv0 y degv1 degv0 v"
        );
    }

    #[test]
    fn macaulay2_names_are_legal_and_distinct() {
        assert_eq!(
            translated(Language::Macaulay2, "x(1) p(1)(2) x(-1) y' theta"),
            "x_1 p_(1,2) x_(-1) y' theta"
        );
        assert_eq!(
            translated(Language::Macaulay2, "x(1) x k_on pi resolution"),
            "x1 x kon piv0 resolutionv0"
        );
        assert_eq!(
            translated(Language::Macaulay2, "x(1) x_1 ideal(2)"),
            "x_1 x1 ideal2"
        );
    }

    #[test]
    fn a_scripts_own_names_avoid_variables_and_stems() {
        let (mut names, _) = Names::translate(Language::Macaulay2, &["R".into(), "I(1)".into()]);
        assert_eq!(
            ["R", "I", "L"].map(|wish| names.fresh(wish)),
            ["Rv0", "Iv0", "L"]
        );
    }
}
