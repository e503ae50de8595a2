//! Room for the limbs of a result, on the native stack unless it is long.

#[derive(Default)]
pub struct Scratch {
    short: Option<[u64; 8]>,
    medium: Option<[u64; 48]>,
    long: Vec<u64>,
}

impl Scratch {
    /// Only the room that is chosen is cleared.
    #[inline(always)]
    pub fn zeros(&mut self, length: usize) -> &mut [u64] {
        match length {
            ..=8 => &mut self.short.insert([0; _])[..length],
            9..=48 => &mut self.medium.insert([0; _])[..length],
            _ => {
                self.long = vec![0; length];
                &mut self.long
            }
        }
    }
}
