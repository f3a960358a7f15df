//! The clocks. WebAssembly has none of its own, so there the host lends one.

/// Seconds since 1970.
#[cfg(target_family = "wasm")]
pub static HOST: std::sync::OnceLock<fn() -> f64> = std::sync::OnceLock::new();

/// Seconds since 1970.
pub fn now() -> f64 {
    #[cfg(target_family = "wasm")]
    return HOST.get().map_or(0.0, |now| now());
    #[cfg(not(target_family = "wasm"))]
    std::time::UNIX_EPOCH.elapsed().map_or(0.0, |since| since.as_secs_f64())
}

/// Seconds of processor time that this process has used; in WebAssembly, since it was first asked.
pub fn cpu_seconds() -> f64 {
    #[cfg(target_family = "wasm")]
    {
        static START: std::sync::LazyLock<f64> = std::sync::LazyLock::new(now);
        -*START + now()
    }
    #[cfg(not(target_family = "wasm"))]
    cpu_time::ProcessTime::try_now().map_or(0.0, |now| now.as_duration().as_secs_f64())
}

/// A seed that differs from run to run.
pub fn seed() -> u64 {
    std::hash::BuildHasher::hash_one(&std::hash::RandomState::new(), now().to_bits())
}
