//! What the words of a statement that could not be parsed still tell about it.

use std::ops::Range;
use std::rc::Rc;

use super::{Function, Kind, Language, Node};
use crate::input::fault::Fault;

/// The words that start a declaration in Singular, or take the names after them away.
const SINGULAR_DECLARATIONS: &str = "int bigint intvec intmat bigintmat number poly ideal matrix list def string map \
    ring qring module vector link resolution proc kill export";

#[derive(Debug)]
pub struct Unread {
    pub fault: Fault,
    /// Its names, each once.
    pub words: Vec<Rc<str>>,
    /// The names that it may assign, apart from those in `declares`.
    pub assigns: Vec<Rc<str>>,
    /// The names before a `:=`.
    pub declares: Vec<Rc<str>>,
    /// Whether it has a square bracket, which in Macaulay2 may make a ring.
    pub has_square: bool,
    /// Whether it may assign to a name that it computes, with Macaulay2's `<-` or Singular's backquotes.
    pub is_opaque: bool,
}

/// Names, numbers, assignment signs and single other characters. Strings are left out.
fn tokens(mut text: &str, language: Language) -> Vec<&str> {
    let is_letter = |c: char| {
        c.is_alphanumeric() || c == '\'' || language == Language::Singular && "_@".contains(c)
    };
    let mut all = Vec::new();
    while let Some(first) = text.chars().next() {
        let signs = [
            "===", "=!=", "==", "!=", "<=", ">=", "=>", ":=", "<-", "++", "--",
        ];
        let length = match signs.iter().find(|sign| text.starts_with(**sign)) {
            Some(sign) => sign.len(),
            None if first == '"' => string_length(text),
            None if is_letter(first) => text.find(|c| !is_letter(c)).unwrap_or(text.len()),
            None => first.len_utf8(),
        };
        let token;
        (token, text) = text.split_at(length);
        all.extend((first != '"' && !first.is_whitespace()).then_some(token));
    }
    all
}

/// The length of the string that `text` starts with. A quotation mark that is never closed hides nothing.
fn string_length(text: &str) -> usize {
    let mut is_escaped = true;
    let closer = text.bytes().position(|byte| {
        let closes = byte == b'"' && !is_escaped;
        is_escaped = byte == b'\\' && !is_escaped;
        closes
    });
    closer.map_or(1, |closer| closer + 1)
}

fn is_name(token: &str) -> bool {
    token.starts_with(|c: char| c.is_alphabetic() || c == '@')
}

/// The names in the target that `before` ends with: `L` in `L#(i+1)` or `L[i]`, and both of `(a, b)` or of `a, b`.
fn targets<'a>(before: &[&'a str], language: Language) -> Vec<&'a str> {
    let (mut names, mut bracketed, mut depth) = (Vec::new(), Vec::new(), 0usize);
    let mut follows_name = false;
    for &token in before.iter().rev() {
        match token {
            // An earlier assignment ends the target, so that each token is looked at only once.
            "=" | ":=" | ";" => break,
            ")" | "]" | "}" if follows_name && depth == 0 => break,
            ")" | "]" | "}" => depth += 1,
            "(" | "[" | "{" if depth == 0 => break,
            "(" | "[" | "{" => depth -= 1,
            _ if depth > 0 => bracketed.extend(is_name(token).then_some(token)),
            "," if language == Language::M2 => break,
            _ if is_name(token) => names.push(token),
            _ => {}
        }
        follows_name = is_name(token) && depth == 0 && language == Language::Singular;
    }
    // In Singular a bracket after a name holds indices. In Macaulay2 the name may belong to the line before.
    if language == Language::M2 || names.is_empty() {
        names.extend(bracketed);
    }
    names
}

impl Unread {
    pub fn new(text: &str, language: Language, fault: Fault) -> Unread {
        let tokens = tokens(text, language);
        let (mut assigns, mut declares) = (Vec::new(), Vec::new());
        let (mut is_declaring, mut start) = (false, 0);
        for (index, &token) in tokens.iter().enumerate() {
            let singular = language == Language::Singular;
            match token {
                ":=" => declares.extend(targets(&tokens[start..index], language)),
                "=" => assigns.extend(targets(&tokens[start..index], language)),
                "++" | "--" if singular => assigns.extend(targets(&tokens[start..index], language)),
                _ if is_declaring && is_name(token) => assigns.push(token),
                _ => {}
            }
            if matches!(token, "=" | ":=" | ";" | "++" | "--") {
                (is_declaring, start) = (false, index);
            }
            let mut keywords = SINGULAR_DECLARATIONS.split_ascii_whitespace();
            is_declaring |= singular
                && tokens.get(index + 1).is_some_and(|next| is_name(next))
                && keywords.any(|keyword| keyword == token);
        }
        let distinct = |mut names: Vec<&str>| {
            names.sort_unstable();
            names.dedup();
            names.into_iter().map(Rc::from).collect()
        };
        Unread {
            fault,
            has_square: tokens.contains(&"["),
            is_opaque: match language {
                Language::M2 => tokens.contains(&"<-"),
                _ => tokens.contains(&"`") && tokens.contains(&"="),
            },
            assigns: distinct(assigns),
            declares: distinct(declares),
            words: distinct(tokens.into_iter().filter(|token| is_name(token)).collect()),
        }
    }
}

/// The node for a statement that could not be parsed. If it defines a function, only a call of that does anything.
pub fn unparsed(text: &str, range: Range<usize>, language: Language, fault: Fault) -> Node {
    let source = &text[range.clone()];
    let leaf = |kind: Kind| Node::leaf(kind, range.clone());
    let unread = |source| Kind::Unparsed(Box::new(Unread::new(source, language, fault.clone())));
    let is_balanced = source.matches('(').count() == source.matches(')').count();
    let definition = source
        .split_once("->")
        .filter(|_| language == Language::M2 && is_balanced);
    let Some((head, body)) = definition else {
        return leaf(unread(source));
    };
    let is_parameter = |token: &&str| is_name(token) || matches!(*token, "(" | "," | ")");
    let name = match &tokens(head, language)[..] {
        [name, "=" | ":=", parameters @ ..]
            if is_name(name) && parameters.iter().all(is_parameter) =>
        {
            Rc::from(*name)
        }
        _ => return leaf(unread(source)),
    };
    let function = Function {
        parameters: Vec::new(),
        variadic: true,
        body: leaf(unread(body)),
    };
    leaf(Kind::Assign {
        target: Box::new(leaf(Kind::Name(name))),
        value: Box::new(leaf(Kind::Function(Rc::new(function)))),
        local: false,
    })
}
