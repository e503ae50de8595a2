//! The file of samples. It lasts for one run, and both its ends are of one build.
//!
//! It is little-endian words of 32 bits: a list of the modules, and then the samples. Each is written as it
//! is taken, so a program that is killed still has its profile.

use std::io::{self, Read};
use std::time::Duration;

/// A place in the code that was running, or waiting for a call to return.
#[derive(Clone, Copy, PartialEq, Eq, Hash, Default, Debug)]
pub struct Call {
    /// As the executable's file has it.
    pub address: u32,
    /// For a frame in the heap, the base of its module and the number of its site.
    pub site: Option<(u32, u32)>,
}

#[derive(Default, PartialEq, Debug)]
pub struct Sample {
    /// The processor time since the last one.
    pub time: Duration,
    /// Innermost first. Of the calls from one place, only the innermost is here.
    pub calls: Vec<Call>,
    /// Whether those reach to the bottom of the stack.
    pub is_whole: bool,
}

/// In the place of a module's base.
const NATIVE: u32 = u32::MAX;

/// Each module is its base and the name of its instance.
pub fn header(modules: &[(u32, u64)]) -> Vec<u8> {
    let words = modules.iter().flat_map(|&(base, name)| [base, name as u32, (name >> 32) as u32]);
    [modules.len() as u32].into_iter().chain(words).flat_map(u32::to_le_bytes).collect()
}

pub fn read_header(input: &mut impl Read) -> io::Result<Vec<(u32, u64)>> {
    let [count] = words(input)?;
    let module = |[base, low, high]: [u32; 3]| (base, u64::from(high) << 32 | u64::from(low));
    (0..count).map(|_| words(input).map(module)).collect()
}

impl Sample {
    /// The size of one that has so many calls.
    pub const fn size(calls: usize) -> usize {
        (1 + calls) * 3 * size_of::<u32>()
    }

    /// It allocates nothing if `bytes` has room.
    pub fn write(&self, bytes: &mut Vec<u8>) {
        let microseconds = self.time.as_micros().try_into().unwrap_or(u32::MAX);
        let calls = self.calls.iter().map(|call| {
            let (module, number) = call.site.unwrap_or((NATIVE, 0));
            [call.address, module, number]
        });
        let head = [microseconds, self.calls.len() as u32, self.is_whole.into()];
        for word in [head].into_iter().chain(calls).flatten() {
            bytes.extend_from_slice(&word.to_le_bytes());
        }
    }

    /// `None` at the end of the file, even if that is inside a sample.
    pub fn read(input: &mut impl Read) -> io::Result<Option<Sample>> {
        let call = |[address, module, number]: [u32; 3]| Call {
            address,
            site: (module != NATIVE).then_some((module, number)),
        };
        let sample = words(input).and_then(|[microseconds, count, is_whole]| {
            Ok(Sample {
                time: Duration::from_micros(microseconds.into()),
                calls: (0..count).map(|_| words(input).map(call)).collect::<io::Result<_>>()?,
                is_whole: is_whole != 0,
            })
        });
        match sample {
            Err(error) if error.kind() == io::ErrorKind::UnexpectedEof => Ok(None),
            sample => sample.map(Some),
        }
    }
}

fn words<const N: usize>(input: &mut impl Read) -> io::Result<[u32; N]> {
    let mut words = [[0; 4]; N];
    input.read_exact(words.as_flattened_mut())?;
    Ok(words.map(u32::from_le_bytes))
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_file_that_is_cut_short_gives_its_whole_samples() {
        let calls = vec![Call { address: 7, site: None }, Call { address: 9, site: Some((1, 2)) }];
        let sample = Sample { time: Duration::from_millis(4), calls, is_whole: true };
        let mut bytes = header(&[(1, u64::MAX - 1)]);
        sample.write(&mut bytes);
        sample.write(&mut bytes);

        let input = &mut &bytes[..bytes.len() - 1];
        assert_eq!(read_header(input).unwrap(), [(1, u64::MAX - 1)]);
        assert_eq!(Sample::read(input).unwrap(), Some(sample));
        assert_eq!(Sample::read(input).unwrap(), None);
    }
}
