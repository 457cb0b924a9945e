//! The number of electronic states as a type, so that loops over a few states unroll.

/// The most states of a [`Fixed`] size.
pub const FEW: usize = 4;

pub trait Size: Copy + 'static {
    const IS_FIXED: bool;

    fn get(self) -> usize;
}

#[derive(Clone, Copy)]
pub struct Fixed<const N: usize>;

#[derive(Clone, Copy)]
pub struct Dynamic(pub usize);

impl<const N: usize> Size for Fixed<N> {
    const IS_FIXED: bool = true;

    #[inline(always)]
    fn get(self) -> usize {
        N
    }
}

impl Size for Dynamic {
    const IS_FIXED: bool = false;

    #[inline(always)]
    fn get(self) -> usize {
        self.0
    }
}

/// Evaluates `$body` with `$size` bound to the best [`Size`] for `$states`.
macro_rules! with_size {
    ($states:expr, |$size:ident| $body:expr) => {
        match $states {
            2 => {
                let $size = $crate::size::Fixed::<2>;
                $body
            }
            3 => {
                let $size = $crate::size::Fixed::<3>;
                $body
            }
            4 => {
                let $size = $crate::size::Fixed::<4>;
                $body
            }
            states => {
                let $size = $crate::size::Dynamic(states);
                $body
            }
        }
    };
}
pub(crate) use with_size;
