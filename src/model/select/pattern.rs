//! Matches names against patterns with the wildcards `*` and `?`.

/// Where to try again if the pattern after the latest `*` fails to match.
#[derive(Clone, Copy)]
struct Retry {
    /// The position after the `*`.
    in_pattern: usize,
    /// The end of the text that the `*` stands for so far.
    in_text: usize,
}

/// Whether all of `text` matches `pattern`. Case, and blanks around the text, are ignored.
///
/// This is greedy matching that backtracks only to the latest `*`. To lengthen an earlier one could
/// gain nothing, so the time is at most the product of the two lengths, and never exponential.
pub(super) fn matches_pattern(pattern: &str, text: &str) -> bool {
    let pattern = lowercase(pattern);
    let text = lowercase(text.trim());

    let mut in_pattern = 0;
    let mut in_text = 0;
    let mut retry = None;
    while in_text < text.len() {
        match pattern.get(in_pattern) {
            Some('*') => {
                in_pattern += 1;
                retry = Some(Retry { in_pattern, in_text });
            }
            Some(&wanted) if wanted == '?' || wanted == text[in_text] => {
                in_pattern += 1;
                in_text += 1;
            }
            _ => {
                // Let the `*` take one more character.
                let Some(retry) = &mut retry else { return false };
                retry.in_text += 1;
                in_pattern = retry.in_pattern;
                in_text = retry.in_text;
            }
        }
    }

    pattern[in_pattern..].iter().all(|&wanted| wanted == '*')
}

fn lowercase(text: &str) -> Vec<char> {
    text.chars().flat_map(char::to_lowercase).collect()
}

#[cfg(test)]
mod tests {
    use super::matches_pattern;

    /// The definition of the wildcards, which takes exponential time.
    fn by_definition(pattern: &[u8], text: &[u8]) -> bool {
        match pattern {
            [] => text.is_empty(),
            [b'*', rest @ ..] => (0..=text.len()).any(|taken| by_definition(rest, &text[taken..])),
            [wanted, rest @ ..] => text.split_first().is_some_and(|(first, text)| {
                (*wanted == b'?' || wanted == first) && by_definition(rest, text)
            }),
        }
    }

    /// Every string of up to four of these letters.
    fn words(letters: &str) -> Vec<String> {
        let mut words = vec![String::new()];
        let mut index = 0;
        while words[index].len() < 4 {
            for letter in letters.chars() {
                words.push(format!("{}{letter}", words[index]));
            }
            index += 1;
        }
        words
    }

    #[test]
    fn short_patterns_match_as_defined() {
        for pattern in words("ab*?") {
            for text in words("ab") {
                let wanted = by_definition(pattern.as_bytes(), text.as_bytes());
                assert_eq!(matches_pattern(&pattern, &text), wanted, "{pattern} on {text}");
            }
        }
    }

    #[test]
    fn many_stars_take_no_exponential_time() {
        assert!(!matches_pattern(&("*a".repeat(50) + "b"), &"a".repeat(200)));
    }
}
