//! `cargo bench`

fn main() {
    for (name, unit, items, time) in enrich::hot_paths::time_each() {
        let (milliseconds, rate) = (time.as_millis(), items as f64 / time.as_secs_f64());
        println!("{name:34} {milliseconds:6} ms {rate:12.0} {unit} a second");
    }
}
