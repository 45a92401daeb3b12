//! Prints a rule or a type as a person would space it, for messages and the entity reference.

use proc_macro2::TokenTree;
use quote::ToTokens;

/// Replacements that undo the spaces which printing puts between tokens. They apply in order: the
/// last two put back a space that `" ["` took out.
const SPACING: [(&str, &str); 10] = [
    (" .", "."),
    (". ", "."),
    (" ()", "()"),
    (" [", "["),
    (" ,", ","),
    (" ;", ";"),
    ("! ", "!"),
    (" :: ", "::"),
    (",[", ", ["),
    (";[", "; ["),
];

/// Further replacements for a generic type. In a rule, `<` and `>` are comparisons and keep their
/// spaces.
const ANGLE_SPACING: [(&str, &str); 3] = [(" < ", "<"), (" <", "<"), (" >", ">")];

pub fn source_text(tokens: &impl ToTokens) -> String {
    let tokens = tokens.to_token_stream();
    let mut text = tokens.to_string().replace('\n', " ");
    for (from, to) in SPACING {
        text = text.replace(from, to);
    }

    // No rule ends in `>`, so anything that does is a type.
    let last = tokens.into_iter().last();
    if matches!(last, Some(TokenTree::Punct(punct)) if punct.as_char() == '>') {
        for (from, to) in ANGLE_SPACING {
            text = text.replace(from, to);
        }
    }
    text
}
