//! The few operations that x86 does much faster with instructions of its own.

use std::arch::x86_64::*;

/// Transposes the 4 × 4 numbers in each half of four registers.
macro_rules! swap_quads {
    ($a:expr, $b:expr, $c:expr, $d:expr) => {{
        let (front, back) = (_mm256_unpacklo_ps($a, $b), _mm256_unpackhi_ps($a, $b));
        let (next_front, next_back) = (_mm256_unpacklo_ps($c, $d), _mm256_unpackhi_ps($c, $d));
        [
            _mm256_shuffle_ps::<0x44>(front, next_front),
            _mm256_shuffle_ps::<0xEE>(front, next_front),
            _mm256_shuffle_ps::<0x44>(back, next_back),
            _mm256_shuffle_ps::<0xEE>(back, next_back),
        ]
    }};
}

// Records k and k + 4 share a register, so that no shuffle has to cross its halves.
fearless_simd::kernel!(
    #[inline(always)]
    pub fn transpose(avx2: Avx2, records: [&[f32; 4]; 8]) -> [[f32; 8]; 4] {
        let pair = |k: usize| {
            _mm256_set_m128(bytemuck::cast(*records[k + 4]), bytemuck::cast(*records[k]))
        };
        let (a, b, c, d) = (pair(0), pair(1), pair(2), pair(3));
        bytemuck::cast(swap_quads!(a, b, c, d))
    }
);

fearless_simd::kernel!(
    #[inline(always)]
    pub fn unzip(avx2: Avx2, first: [f64; 4], second: [f64; 4]) -> [[f32; 8]; 2] {
        let low = _mm256_castpd_ps(_mm256_setr_pd(first[0], first[1], first[2], first[3]));
        let high = _mm256_castpd_ps(_mm256_setr_pd(second[0], second[1], second[2], second[3]));
        bytemuck::cast([_mm256_shuffle_ps::<0x88>(low, high), _mm256_shuffle_ps::<0xDD>(low, high)])
    }
);

fearless_simd::kernel!(
    #[inline(always)]
    pub fn estimate_inverse_sqrt_avx2(avx2: Avx2, x: [f32; 16]) -> [f32; 16] {
        let [low, high]: [__m256; 2] = bytemuck::cast(x);
        bytemuck::cast([_mm256_rsqrt_ps(low), _mm256_rsqrt_ps(high)])
    }
);

fearless_simd::kernel!(
    #[inline(always)]
    pub fn within(avx512: Avx512, value: [f32; 16], bound: [f32; 16]) -> [f32; 16] {
        use fearless_simd::prelude::*;
        const LESSER_MAGNITUDE_WITH_FIRST_SIGN: i32 = 0b0010;
        let value: __m512 = fearless_simd::f32x16::load_array(avx512, value).into();
        let bound: __m512 = fearless_simd::f32x16::load_array(avx512, bound).into();
        let clamped = _mm512_range_ps::<LESSER_MAGNITUDE_WITH_FIRST_SIGN>(value, bound);
        fearless_simd::f32x16::simd_from(avx512, clamped).to_array()
    }
);

fearless_simd::kernel!(
    #[inline(always)]
    pub fn estimate_inverse_sqrt(avx512: Avx512, x: [f32; 16]) -> [f32; 16] {
        use fearless_simd::prelude::*;
        let x: __m512 = fearless_simd::f32x16::load_array(avx512, x).into();
        fearless_simd::f32x16::simd_from(avx512, _mm512_rsqrt14_ps(x)).to_array()
    }
);

fearless_simd::kernel!(
    #[inline(always)]
    pub fn to_records(avx2: Avx2, fields: [[f32; 8]; 4], records: &mut [[f32; 4]]) {
        let [a, b, c, d]: [__m256; 4] = bytemuck::cast(fields);
        for (k, pair) in swap_quads!(a, b, c, d).into_iter().enumerate() {
            records[k] = bytemuck::cast(_mm256_castps256_ps128(pair));
            records[k + 4] = bytemuck::cast(_mm256_extractf128_ps::<1>(pair));
        }
    }
);
