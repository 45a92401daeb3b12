//! The text form of a selection. `docs/command.md` gives the syntax.
//!
//! This is a recursive descent parser for the grammar:
//!
//! ```text
//! or     = and { "or" and }
//! and    = term { "and" term }
//! term   = "(" or ")" | "not" term | ("within" | "uses" | "users") "(" or ")"
//!        | KEY "=" values | WORD | values of ids
//! values = VALUE { "," VALUE }
//! ```

use std::str::FromStr;

use super::Selection;
use crate::error::{EntityId, Error, Result, quoted};

/// How deep brackets and `not` may nest. It is far more than a person types, and keeps the
/// recursion within the stack.
const MAX_DEPTH: usize = 64;

/// The selections that are one word.
const WORDS: [(&str, Selection); 10] = [
    ("all", Selection::All),
    ("roots", Selection::Roots),
    ("visible", Selection::Visible),
    ("blanked", Selection::Blanked),
    ("independent", Selection::Independent),
    ("points", Selection::Points),
    ("curves", Selection::Curves),
    ("surfaces", Selection::Surfaces),
    ("faces", Selection::Faces),
    ("solids", Selection::Solids),
];

impl FromStr for Selection {
    type Err = Error;

    fn from_str(text: &str) -> Result<Self> {
        let mut parser = Parser { text, rest: text, depth: 0 };
        let selection = parser.parse_or()?;
        if !parser.rest.trim().is_empty() {
            return Err(parser.expected("`and`, `or` or the end"));
        }
        Ok(selection)
    }
}

/// Turns the text of one value into a selection, or gives `None` if it is not valid.
type ValueParser = fn(&str) -> Option<Selection>;

struct Parser<'a> {
    text: &'a str,
    /// The end of `text` that is not parsed yet.
    rest: &'a str,
    /// The number of terms that are being parsed, one inside another.
    depth: usize,
}

impl<'a> Parser<'a> {
    /// An error at the next word.
    fn expected(&self, what: &str) -> Error {
        let rest = self.rest.trim_start();
        let column = self.text[..self.text.len() - rest.len()].chars().count() + 1;
        let found = match rest.split_whitespace().next() {
            Some(word) => quoted(word.as_bytes()),
            None => "the end".to_owned(),
        };
        Error::invalid(format!("column {column}: expected {what}, found {found}"))
    }

    /// Consumes `symbol` if it comes next, and returns whether it did.
    fn eat_symbol(&mut self, symbol: char) -> bool {
        let Some(rest) = self.rest.trim_start().strip_prefix(symbol) else { return false };
        self.rest = rest;
        true
    }

    /// Consumes the word `wanted`, in any case, if it comes next, and returns whether it did.
    fn eat_word(&mut self, wanted: &str) -> bool {
        let (word, rest) = self.peek_word();
        let is_wanted = word.eq_ignore_ascii_case(wanted);
        if is_wanted {
            self.rest = rest;
        }
        is_wanted
    }

    /// The next word, and what follows it. The word is empty if a symbol or the end comes next.
    fn peek_word(&self) -> (&'a str, &'a str) {
        let rest = self.rest.trim_start();
        let end = rest.find(|c: char| c.is_whitespace() || "(),=".contains(c));
        rest.split_at(end.unwrap_or(rest.len()))
    }

    fn parse_or(&mut self) -> Result<Selection> {
        let mut selection = self.parse_and()?;
        while self.eat_word("or") {
            selection = selection | self.parse_and()?;
        }
        Ok(selection)
    }

    fn parse_and(&mut self) -> Result<Selection> {
        let mut selection = self.parse_term()?;
        while self.eat_word("and") {
            selection = selection & self.parse_term()?;
        }
        Ok(selection)
    }

    /// Every recursion passes through here, so this is where the depth is limited.
    fn parse_term(&mut self) -> Result<Selection> {
        if self.depth == MAX_DEPTH {
            return Err(self.expected("fewer levels of nesting"));
        }
        self.depth += 1;
        let selection = self.parse_operator_or_test();
        self.depth -= 1;
        selection
    }

    fn parse_operator_or_test(&mut self) -> Result<Selection> {
        if self.rest.trim_start().starts_with('(') {
            self.parse_bracketed()
        } else if self.eat_word("not") {
            Ok(!self.parse_term()?)
        } else if self.eat_word("within") {
            Ok(Selection::Within(self.parse_bracketed()?.into()))
        } else if self.eat_word("uses") {
            Ok(Selection::Uses(self.parse_bracketed()?.into()))
        } else if self.eat_word("users") {
            Ok(Selection::Users(self.parse_bracketed()?.into()))
        } else {
            self.parse_test()
        }
    }

    fn parse_bracketed(&mut self) -> Result<Selection> {
        if !self.eat_symbol('(') {
            return Err(self.expected("`(`"));
        }
        let inner = self.parse_or()?;
        if !self.eat_symbol(')') {
            return Err(self.expected("`and`, `or` or `)`"));
        }
        Ok(inner)
    }

    /// Parses a key with its values, one of the [`WORDS`], or a list of ids.
    fn parse_test(&mut self) -> Result<Selection> {
        let (word, rest) = self.peek_word();
        let word = word.to_ascii_lowercase();

        if let Some((description, parse)) = values_of_key(&word) {
            self.rest = rest;
            if !self.eat_symbol('=') {
                return Err(self.expected("`=`"));
            }
            return self.parse_values(description, parse);
        }

        if let Some((_, selection)) = WORDS.into_iter().find(|(name, _)| *name == word) {
            self.rest = rest;
            return Ok(selection);
        }

        // If this is no id either, the error lists all that could have stood here.
        let words = WORDS.map(|(name, _)| name).join(", ");
        let description = format!(
            "an entity such as D41, a test such as type=126 (or form, level, color, name, label), within(…), uses(…), users(…), not, or one of {words}"
        );
        self.parse_values(&description, parse_id_range)
    }

    /// Parses one value, or several with commas between them, of which any may match.
    fn parse_values(&mut self, description: &str, parse: ValueParser) -> Result<Selection> {
        let mut selection = self.parse_value(description, parse)?;
        while self.eat_symbol(',') {
            selection = selection | self.parse_value(description, parse)?;
        }
        Ok(selection)
    }

    /// Parses a word, or any text in quotes. It must not be empty.
    fn parse_value(&mut self, description: &str, parse: ValueParser) -> Result<Selection> {
        let start = self.rest.trim_start();
        let (text, rest) = match start.chars().next() {
            Some(quote @ ('"' | '\'')) => {
                start[1..].split_once(quote).ok_or_else(|| self.expected("a closing quote"))?
            }
            _ => self.peek_word(),
        };

        match parse(text) {
            Some(selection) if !text.is_empty() => {
                self.rest = rest;
                Ok(selection)
            }
            _ => Err(self.expected(description)),
        }
    }
}

/// For a key such as `type`, how an error describes its values, and how one is parsed.
fn values_of_key(key: &str) -> Option<(&'static str, ValueParser)> {
    Some(match key {
        "type" => ("a type, such as 126 or 126.1", parse_type_and_form),
        "form" => ("a form number", |text| text.parse().ok().map(Selection::Form)),
        "level" => ("a level number", |text| text.parse().ok().map(Selection::Level)),
        "color" => {
            ("a color, such as red or #ff8000", |text| text.parse().ok().map(Selection::Color))
        }
        "name" => ("a name", |text| Some(Selection::Name(text.to_owned()))),
        "label" => ("a label", |text| Some(Selection::Label(text.to_owned()))),
        _ => return None,
    })
}

/// Parses `126`, or `126.1`.
fn parse_type_and_form(text: &str) -> Option<Selection> {
    let Some((entity_type, form)) = text.split_once('.') else {
        return Some(Selection::Type(text.parse().ok()?));
    };
    Some(Selection::Type(entity_type.parse().ok()?) & Selection::Form(form.parse().ok()?))
}

/// Parses `D41`, or `D41..D59`.
fn parse_id_range(text: &str) -> Option<Selection> {
    let (first, last) = text.split_once("..").unwrap_or((text, text));
    Some(Selection::Ids(parse_id(first)?..=parse_id(last)?))
}

fn parse_id(text: &str) -> Option<EntityId> {
    // A bare number could as well be meant as a type.
    if text.starts_with(['D', 'd']) { text.parse().ok() } else { None }
}
