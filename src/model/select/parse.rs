//! The text form of a selection. `docs/command.md` gives the syntax.

use std::str::FromStr;

use super::Selection;
use crate::error::{EntityId, Error, Result, quoted};

const MAX_DEPTH: usize = 64;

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
        let selection = parser.any()?;
        match parser.rest.trim() {
            "" => Ok(selection),
            _ => Err(parser.expected("`and`, `or` or the end")),
        }
    }
}

struct Parser<'a> {
    text: &'a str,
    rest: &'a str,
    depth: usize,
}

impl<'a> Parser<'a> {
    fn expected(&self, what: &str) -> Error {
        let rest = self.rest.trim_start();
        let column = self.text[..self.text.len() - rest.len()].chars().count() + 1;
        let found = match rest.split_whitespace().next() {
            Some(word) => quoted(word.as_bytes()),
            None => "the end".to_owned(),
        };
        Error::invalid(format!("column {column}: expected {what}, found {found}"))
    }

    fn takes(&mut self, symbol: char) -> bool {
        self.rest.trim_start().strip_prefix(symbol).map(|rest| self.rest = rest).is_some()
    }

    /// The next word, and what follows it.
    fn peek(&self) -> (&'a str, &'a str) {
        let rest = self.rest.trim_start();
        rest.split_at(
            rest.find(|c: char| c.is_whitespace() || "(),=".contains(c)).unwrap_or(rest.len()),
        )
    }

    fn takes_word(&mut self, wanted: &str) -> bool {
        let (word, rest) = self.peek();
        word.eq_ignore_ascii_case(wanted).then(|| self.rest = rest).is_some()
    }

    fn any(&mut self) -> Result<Selection> {
        let mut selection = self.each()?;
        while self.takes_word("or") {
            selection = selection | self.each()?;
        }
        Ok(selection)
    }

    fn each(&mut self) -> Result<Selection> {
        let mut selection = self.nested(Self::term)?;
        while self.takes_word("and") {
            selection = selection & self.nested(Self::term)?;
        }
        Ok(selection)
    }

    fn nested(&mut self, parse: fn(&mut Self) -> Result<Selection>) -> Result<Selection> {
        if self.depth == MAX_DEPTH {
            return Err(self.expected("fewer levels of nesting"));
        }
        self.depth += 1;
        let selection = parse(self);
        self.depth -= 1;
        selection
    }

    fn bracketed(&mut self) -> Result<Selection> {
        if !self.takes('(') {
            return Err(self.expected("`(`"));
        }
        let inner = self.any()?;
        if self.takes(')') { Ok(inner) } else { Err(self.expected("`and`, `or` or `)`")) }
    }

    fn term(&mut self) -> Result<Selection> {
        type Value = fn(&str) -> Option<Selection>;
        let (word, rest) = self.peek();
        let word = word.to_ascii_lowercase();
        let (what, value): (&str, Value) = match word.as_str() {
            "" if rest.starts_with('(') => return self.bracketed(),
            "not" | "within" | "uses" | "users" => {
                self.rest = rest;
                return Ok(match word.as_str() {
                    "not" => !self.nested(Self::term)?,
                    "within" => Selection::Within(self.bracketed()?.into()),
                    "uses" => Selection::Uses(self.bracketed()?.into()),
                    _ => Selection::Users(self.bracketed()?.into()),
                });
            }
            "type" => ("a type, such as 126 or 126.1", type_and_form),
            "form" => ("a form number", |text| text.parse().ok().map(Selection::Form)),
            "level" => ("a level number", |text| text.parse().ok().map(Selection::Level)),
            "color" => {
                ("a color, such as red or #ff8000", |text| text.parse().ok().map(Selection::Color))
            }
            "name" => ("a name", |text| Some(Selection::Name(text.to_owned()))),
            "label" => ("a label", |text| Some(Selection::Label(text.to_owned()))),
            _ => {
                if let Some((_, selection)) = WORDS.into_iter().find(|(name, _)| *name == word) {
                    self.rest = rest;
                    return Ok(selection);
                }
                let words = WORDS.map(|(name, _)| name).join(", ");
                let what = format!(
                    "an entity such as D41, a test such as type=126 (or form, level, color, name, label), within(…), uses(…), users(…), not, or one of {words}"
                );
                return self.values(&what, ids);
            }
        };
        self.rest = rest;
        if self.takes('=') { self.values(what, value) } else { Err(self.expected("`=`")) }
    }

    /// One value, or several with commas between them.
    fn values(&mut self, what: &str, parse: fn(&str) -> Option<Selection>) -> Result<Selection> {
        let mut selection = self.value(what, parse)?;
        while self.takes(',') {
            selection = selection | self.value(what, parse)?;
        }
        Ok(selection)
    }

    fn value(&mut self, what: &str, parse: fn(&str) -> Option<Selection>) -> Result<Selection> {
        let start = self.rest.trim_start();
        let (text, rest) = match start.chars().next() {
            Some(quote @ ('"' | '\'')) => {
                start[1..].split_once(quote).ok_or_else(|| self.expected("a closing quote"))?
            }
            _ => self.peek(),
        };
        let selection =
            parse(text).filter(|_| !text.is_empty()).ok_or_else(|| self.expected(what))?;
        self.rest = rest;
        Ok(selection)
    }
}

fn type_and_form(text: &str) -> Option<Selection> {
    Some(match text.split_once('.') {
        Some((number, form)) => {
            Selection::Type(number.parse().ok()?) & Selection::Form(form.parse().ok()?)
        }
        None => Selection::Type(text.parse().ok()?),
    })
}

fn ids(text: &str) -> Option<Selection> {
    // A bare number could as well be meant as a type.
    let id = |text: &str| text.starts_with(['D', 'd']).then(|| text.parse::<EntityId>().ok())?;
    let (first, last) = text.split_once("..").unwrap_or((text, text));
    Some(Selection::Ids(id(first)?..=id(last)?))
}
