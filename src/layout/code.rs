//! Enums that are written as an integer code.

use super::Group;

/// An enum that derives `IgesParams`.
#[derive(Debug)]
pub struct Code {
    pub name: &'static str,
    /// The variants in declared order, which is how serde numbers them.
    pub variants: &'static [Variant],
}

#[derive(Debug)]
pub struct Variant {
    pub name: &'static str,
    pub payload: Payload,
}

/// What a variant is written as.
#[derive(Debug)]
pub enum Payload {
    /// This code alone.
    Unit(i64),
    /// This code, and then these fields.
    Fields(i64, &'static Group),
    /// Any code that no other variant has. The group's one field holds it.
    Other(&'static Group),
    /// A negated pointer in place of the code. The group's one field holds it, without the sign.
    Negated(&'static Group),
}

impl Code {
    /// Whether fields follow the code of some variant, so that the width depends on the code.
    pub(super) const fn has_variant_fields(&self) -> bool {
        let mut index = 0;
        while index < self.variants.len() {
            if let Payload::Fields(..) = self.variants[index].payload {
                return true;
            }
            index += 1;
        }
        false
    }

    /// The index of the variant that `code` stands for. A variant with that very code is preferred,
    /// then the `negated` one if the code is negative, and then the `other` one.
    pub(crate) fn select(&self, code: i64) -> Option<usize> {
        let has_code = |payload: &Payload| match *payload {
            Payload::Unit(stated) | Payload::Fields(stated, _) => stated == code,
            Payload::Other(_) | Payload::Negated(_) => false,
        };
        self.find(has_code)
            .or_else(|| self.find(|payload| code < 0 && matches!(payload, Payload::Negated(_))))
            .or_else(|| self.find(|payload| matches!(payload, Payload::Other(_))))
    }

    fn find(&self, is_wanted: impl Fn(&Payload) -> bool) -> Option<usize> {
        self.variants.iter().position(|variant| is_wanted(&variant.payload))
    }

    /// The codes as an error message lists them, as in `a code of Process (21 Spot, 52 Laser)`.
    pub(crate) fn describe(&self) -> String {
        let mut codes = Vec::new();
        for variant in self.variants {
            match variant.payload {
                Payload::Unit(code) | Payload::Fields(code, _) => {
                    codes.push(format!("{code} {}", variant.name));
                }
                Payload::Negated(_) => codes.push("a negated pointer".to_owned()),
                Payload::Other(_) => {}
            }
        }
        format!("a code of {} ({})", self.name, codes.join(", "))
    }
}
