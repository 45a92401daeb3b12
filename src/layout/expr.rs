//! The integer expressions of `count`, `len`, `when` and their kin.

/// An expression and its source text, for messages.
#[derive(Debug)]
pub struct Rule {
    pub expr: Expr,
    pub source: &'static str,
}

/// Fields are named by their index in the group. A truth value is 0 or 1.
#[derive(Debug)]
pub enum Expr {
    Constant(i64),
    Form,
    Count(usize),
    /// A count of an enclosing group.
    Outer(&'static str),
    Value(usize),
    /// The items in a list, or the bytes in a string.
    Len(usize),
    /// The items in a list's first row.
    RowLen(usize),
    /// The parameters that a field takes up.
    Width(usize),
    IsSome(usize),
    Binary(Operator, &'static Expr, &'static Expr),
}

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
    /// `None` on overflow or division by zero.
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
