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

/// Seconds of processor time that this process has used.
#[cfg(unix)]
pub fn cpu_seconds() -> f64 {
    let time = rustix::time::clock_gettime(rustix::time::ClockId::ProcessCPUTime);
    time.tv_sec as f64 + time.tv_nsec as f64 / 1e9
}

#[cfg(windows)]
pub fn cpu_seconds() -> f64 {
    cpu_time::ProcessTime::try_now().map_or(0.0, |now| now.as_duration().as_secs_f64())
}

/// WebAssembly has no such clock, so this is the time since it was first asked for.
#[cfg(not(any(unix, windows)))]
pub fn cpu_seconds() -> f64 {
    static START: std::sync::LazyLock<f64> = std::sync::LazyLock::new(now);
    -*START + now()
}

/// A seed that differs from run to run.
pub fn seed() -> u64 {
    std::hash::BuildHasher::hash_one(&std::hash::RandomState::new(), now().to_bits())
}
