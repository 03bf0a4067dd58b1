//! Proofs that the processor has some instructions.

macro_rules! token {
    ($(#[$doc:meta])* $name:ident, $detector:ident, $($feature:tt),+) => {
        cpufeatures::new!($detector, $($feature),+);

        $(#[$doc])*
        #[derive(Clone, Copy, Debug, PartialEq, Eq)]
        #[cfg_attr(feature = "defmt", derive(defmt::Format))]
        pub(in crate::element::kernel) struct $name(());

        impl $name {
            #[inline]
            pub(in crate::element::kernel) fn detect() -> Option<Self> {
                $detector::get().then_some(Self(()))
            }

            /// Runs `work`, compiled for these instructions as far as it is inlined.
            #[inline(always)]
            pub(in crate::element::kernel) fn enable<R>(self, work: impl FnOnce() -> R) -> R {
                $(#[target_feature(enable = $feature)])+
                fn enabled<R>(work: impl FnOnce() -> R) -> R {
                    work()
                }
                // SAFETY: `self` proves that the processor has these features.
                unsafe { enabled(work) }
            }
        }
    };
}

token!(
    /// Proof that the processor has AVX2.
    Avx2, has_avx2, "avx2"
);
token!(
    /// Proof that the processor has AVX2 and GFNI.
    Gfni, has_gfni, "avx2", "gfni"
);
token!(
    /// Proof that the processor also has AVX-512 with byte permutations and dot products.
    Avx512, has_avx512, "avx2", "gfni", "avx512f", "avx512bw", "avx512vl", "avx512vbmi", "avx512vnni"
);

impl Gfni {
    #[inline(always)]
    pub(in crate::element::kernel) fn avx2(self) -> Avx2 {
        Avx2(())
    }
}

impl Avx512 {
    #[inline(always)]
    pub(in crate::element::kernel) fn gfni(self) -> Gfni {
        Gfni(())
    }
}
