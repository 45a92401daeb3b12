//! Rules: the integer expressions in `count`, `len`, `when`, `pad` and a derived `form`.
//!
//! They are data, not closures, so that they can be evaluated on a record with no Rust value at
//! hand.

/// An expression, with its source text for messages.
#[derive(Debug)]
pub struct LayoutRule {
    pub expr: Expr,
    pub source: &'static str,
}

/// An expression tree. A field is named by its index in `Group::fields`, and a truth value is 0 or
/// 1.
#[derive(Debug)]
pub enum Expr {
    Constant(i64),
    /// The entity's form.
    Form,
    /// The count of this group that has this index.
    Count(usize),
    /// The count of an enclosing group that has this name.
    Outer(&'static str),
    /// The value of an integer field.
    Value(usize),
    /// The number of items in a list, or of bytes in a string.
    Len(usize),
    /// The number of items in a list's first row.
    RowLen(usize),
    /// The number of parameters that a field's value takes.
    Width(usize),
    /// Whether a field is present and not blank.
    IsSome(usize),
    Binary(Operator, &'static Expr, &'static Expr),
}

/// Rust's binary operators. Both operands are always evaluated, even for `And` and `Or`.
#[derive(Clone, Copy, Debug)]
pub enum Operator {
    Add,
    Sub,
    Mul,
    Div,
    Rem,
    Eq,
    Ne,
    Lt,
    Le,
    Gt,
    Ge,
    And,
    Or,
}

impl Operator {
    /// Returns `None` on overflow or division by zero.
    #[inline]
    pub(super) fn apply(self, left: i64, right: i64) -> Option<i64> {
        let truth = match self {
            Self::Add => return left.checked_add(right),
            Self::Sub => return left.checked_sub(right),
            Self::Mul => return left.checked_mul(right),
            Self::Div => return left.checked_div(right),
            Self::Rem => return left.checked_rem(right),
            Self::Eq => left == right,
            Self::Ne => left != right,
            Self::Lt => left < right,
            Self::Le => left <= right,
            Self::Gt => left > right,
            Self::Ge => left >= right,
            Self::And => left != 0 && right != 0,
            Self::Or => left != 0 || right != 0,
        };
        Some(truth.into())
    }
}
