//! The cosine of two lexemes' vectors, as evidence that they are related.

/// Cosines crowd near 1, so it is the logarithm of the distance that tells them apart.
pub(super) fn closeness(cosine: f32) -> f64 {
    -(1.001 - f64::from(cosine.min(1.0))).ln()
}

/// Whether two lexemes have the same vector, as homographs do, or lexemes that share their only
/// attested form. The cosine then says nothing of them.
pub(super) fn is_one_vector(cosine: f32) -> bool {
    cosine > 0.999
}
