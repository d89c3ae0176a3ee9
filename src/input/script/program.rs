//! The statements of a script in the order in which they run, with those of the files that it loads.

use std::ops::Range;
use std::path::{Path, PathBuf};
use std::rc::Rc;

use super::files::Files;
use crate::input::fault::{Fault, Outcome, refuse};
use crate::input::limits::{INPUT_BYTES, LOADED_FILES};
use crate::input::syntax::{Kind, Language, Node, parse, unparsed};
use crate::input::text::{layout, transcript};

pub struct Program {
    /// The script and the loaded files, with blanks for their comments.
    pub text: String,
    pub statements: Vec<Node>,
    /// The number of statements before Macaulay2's `end`, or of all if there is none.
    pub before_end: usize,
    /// The offset of a `load` that is taken to name the script itself, whose own name is not known.
    pub guessed_load: Option<usize>,
}

/// A statement that asks for a file.
struct Request {
    name: Rc<str>,
    /// Whether a file that has been read already is passed over, as by `needs` and `LIB`.
    is_once: bool,
}

struct Assembly<'a, 'f> {
    program: Program,
    language: Language,
    files: &'a mut Files<'f>,
    /// The files that are being read, the innermost last.
    open: Vec<PathBuf>,
    /// The files that have been read since the last `restart`.
    seen: Vec<PathBuf>,
    loads: usize,
    /// The bytes that have been parsed again because the script loads itself.
    reread: usize,
}

impl Program {
    pub fn new(files: &mut Files, language: Language) -> Outcome<Program> {
        let script = files.cleaned;
        let mut assembly = Assembly {
            program: Program {
                text: String::new(),
                statements: Vec::new(),
                before_end: 0,
                guessed_load: None,
            },
            language,
            files,
            open: Vec::new(),
            seen: Vec::new(),
            loads: 0,
            reread: 0,
        };
        let pieces = assembly.append(script.to_owned());
        let taken = assembly.take(&pieces, None)?;
        assembly.program.before_end = assembly.program.statements.len();
        let mut rest = &pieces[taken..];
        // What follows `end` is run by hand, and often has further `end`s.
        while language == Language::M2 && !rest.is_empty() {
            rest = &rest[assembly.take(rest, Some(&pieces[..taken]))?..];
        }
        Ok(assembly.program)
    }
}

/// The range of a statement, and the fault that the scan found in it.
type Piece = (Range<usize>, Option<Fault>);

impl Assembly<'_, '_> {
    /// Appends the text of a file, and returns its statements.
    fn append(&mut self, text: String) -> Vec<Piece> {
        let text = match self.language {
            Language::Singular => transcript::strip_singular(text),
            _ => transcript::strip_m2(text),
        };
        let (text, layout) = layout::scan(text, self.language);
        let start = self.program.text.len();
        let shifted = |range: Range<usize>| start + range.start..start + range.end;
        let whole = layout.statements.into_iter();
        let mut pieces: Vec<Piece> = whole.map(|range| (shifted(range), None)).collect();
        if let Some((from, fault)) = layout.broken {
            let place = start + fault.place().unwrap_or(from);
            pieces.push((shifted(from..text.len()), Some(fault.unplaced().at(place))));
        }
        if start == 0 {
            self.program.text = text;
        } else {
            self.program.text.push_str(&text);
        }
        // The line end keeps the offset at which a file ends apart from that at which the next one starts.
        self.program.text.push('\n');
        pieces
    }

    /// Takes statements up to one that ends the file, and returns how many that were, with that one. `own` is the part
    /// of the script before its `end`, if that is where we are.
    fn take(&mut self, pieces: &[Piece], own: Option<&[Piece]>) -> Outcome<usize> {
        for (index, piece) in pieces.iter().enumerate() {
            let statement = self.statement(piece, index > 0);
            if let [only] = statement.items()
                && only.is_quit(self.language)
            {
                return Ok(index + 1);
            }
            if statement.is_restart(self.language) {
                self.seen.clear();
            }
            let is_read = match self.request(&statement) {
                Some(request) => self
                    .load(&request, own, statement.start)
                    .map_err(|fault| fault.at(statement.start))?,
                None => false,
            };
            if !is_read {
                self.program.statements.push(statement);
            }
        }
        Ok(pieces.len())
    }

    /// A statement that cannot be parsed is kept with its words. If it may be the rest of the one before it, the two
    /// are kept as one, so that half of a definition is never taken for the whole.
    fn statement(&mut self, (range, fault): &Piece, follows_another: bool) -> Node {
        let Program {
            text, statements, ..
        } = &mut self.program;
        let parsed = match fault {
            Some(fault) => Err(fault.clone()),
            None => parse(text, range.clone(), self.language),
        };
        parsed.unwrap_or_else(|fault| {
            let source = &text[range.clone()];
            let is_rest = source.starts_with([',', '*', '^', '/', '='])
                || source.matches([')', '}', ']']).count()
                    > source.matches(['(', '{', '[']).count();
            let previous = statements.pop_if(|previous| {
                is_rest
                    && follows_another
                    && previous.start < range.start
                    && !matches!(previous.kind, Kind::Unparsed(_))
            });
            let start = previous.map_or(range.start, |previous| previous.start);
            unparsed(text, start..range.end, self.language, fault)
        })
    }

    fn request(&self, statement: &Node) -> Option<Request> {
        let (word, operand) = match (&statement.kind, statement.call()) {
            (Kind::Command(word, Some(operand)), _) => (&**word, &**operand),
            (_, Some((word, operand))) if self.language.reads_file(word) => (word, operand),
            _ => return None,
        };
        let mut operand = operand;
        while let (true, [only]) = (operand.is_round(), operand.items()) {
            operand = only;
        }
        match (&operand.kind, word) {
            (Kind::Text(name), "load" | "input" | "needs" | "<" | "LIB") => Some(Request {
                name: name.clone(),
                is_once: matches!(word, "needs" | "LIB"),
            }),
            _ => None,
        }
    }

    /// Whether `name` is that of the script. A script from a pipe has no name, and is given the benefit of the doubt.
    fn is_own_name(&mut self, name: &str, place: usize) -> bool {
        if self.files.name.starts_with('<') {
            self.program.guessed_load.get_or_insert(place);
            return true;
        }
        Path::new(self.files.name).file_name() == Path::new(name).file_name()
    }

    /// Takes the statements of a file. Returns whether it was read.
    fn load(&mut self, request: &Request, own: Option<&[Piece]>, place: usize) -> Outcome<bool> {
        self.loads += 1;
        if self.loads > LOADED_FILES {
            return Err(Fault::limit(format!(
                "the script passes the limit of {LOADED_FILES} loaded files"
            )));
        }
        let beside = self.open.last().map(PathBuf::as_path);
        let Some(path) = self.files.find(&request.name, beside)? else {
            let Some(own) = own.filter(|_| self.is_own_name(&request.name, place)) else {
                return Ok(false);
            };
            self.reread += own.last().map_or(0, |(range, _)| range.end);
            if self.reread > INPUT_BYTES {
                return Err(Fault::too_long());
            }
            return self.take(own, None).map(|_| true);
        };
        if request.is_once && self.seen.contains(&path) {
            return Ok(true);
        }
        if self.open.contains(&path) {
            return refuse!("this file loads itself without end");
        }
        let start = self.program.text.len();
        let text = self.files.load(&path, &request.name, start)?.to_owned();
        let pieces = self.append(text);
        self.seen.push(path.clone());
        self.open.push(path);
        self.take(&pieces, None)?;
        self.open.pop();
        Ok(true)
    }
}
