//! The number of electronic states as a type, so that loops over a few states unroll.

pub trait Size: Copy + 'static {
    fn get(self) -> usize;
}

#[derive(Clone, Copy)]
pub struct Fixed<const N: usize>;

#[derive(Clone, Copy)]
pub struct Dynamic(pub usize);

impl<const N: usize> Size for Fixed<N> {
    #[inline(always)]
    fn get(self) -> usize {
        N
    }
}

impl Size for Dynamic {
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
