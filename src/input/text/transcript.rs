//! Blanks the prompts and the printed answers of a pasted session, and leaves every offset as it is.

/// The length of a prompt `i1 :` (for `letter` i), or of the label `o1 =` or `o1 :` of an answer (for o).
pub fn m2_prompt(line: &str, letter: char) -> Option<usize> {
    let number = line
        .trim_start()
        .strip_prefix(letter)?
        .trim_start_matches(letter);
    let after = number
        .strip_prefix(|c: char| c.is_ascii_digit())?
        .trim_start_matches(|c: char| c.is_ascii_digit());
    let rest = after
        .strip_prefix(" :")
        .or_else(|| after.strip_prefix(" =").filter(|_| letter == 'o'))?;
    (!rest.starts_with('=')).then(|| line.len() - rest.len())
}

/// Replaces the first `length(line)` bytes of each line by blanks.
fn blank(text: &str, mut length: impl FnMut(&str) -> usize) -> String {
    let mut kept = String::with_capacity(text.len());
    for line in text.split('\n') {
        let length = length(line);
        kept.extend(std::iter::repeat_n(' ', length));
        kept.push_str(&line[length..]);
        kept.push('\n');
    }
    kept.pop();
    kept
}

/// In Macaulay2 an input runs from its prompt to an empty line or an answer.
pub fn strip_m2(text: String) -> String {
    if !text.lines().any(|line| m2_prompt(line, 'i').is_some()) {
        return text;
    }
    let has_answers = text.lines().any(|line| m2_prompt(line, 'o').is_some());
    let mut in_input = !text.trim_start().starts_with("Macaulay2");
    blank(&text, |line| {
        if let Some(prompt) = m2_prompt(line, 'i') {
            in_input = true;
            return prompt;
        }
        if has_answers && (line.trim().is_empty() || m2_prompt(line, 'o').is_some()) {
            in_input = false;
        }
        if in_input { 0 } else { line.len() }
    })
}

/// In Singular a line with no prompt is an answer, unless it continues or holds a statement.
pub fn strip_singular(text: String) -> String {
    let prompt = |line: &str, sign: char| {
        let rest = line.trim_start().strip_prefix(sign)?;
        (!rest.starts_with(['=', '.'])).then(|| line.len() - rest.len())
    };
    let code = |line: &str| {
        line.split("//")
            .next()
            .unwrap_or_default()
            .trim()
            .chars()
            .next_back()
    };
    if !text.lines().any(|line| prompt(line, '>').is_some()) {
        return text;
    }
    let (mut complete, mut in_session) = (true, text.trim_start().starts_with("SINGULAR"));
    blank(&text, |line| {
        let length = if complete { prompt(line, '>') } else { None }
            .or_else(|| prompt(line, '.').filter(|_| in_session));
        let length = length.or_else(|| prompt(line, '>').filter(|_| in_session));
        in_session |= length.is_some();
        let rest = &line[length.unwrap_or(0)..];
        let opens_statement = rest.contains([';', '{', '}'])
            || rest.trim_end().ends_with(',')
            || rest.contains(" = ");
        if length.is_none() && in_session && complete && !opens_statement {
            return line.len();
        }
        complete = code(rest).map_or(complete, |last| matches!(last, ';' | '}'));
        length.unwrap_or(0)
    })
}
