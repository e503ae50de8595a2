//! Draws the times of a comparison as ratios to the first peer's: bars for ours, dots for the rest.

use std::io;

use crate::comparison::{Comparison, TIME};

const OURS: usize = 0;
const BASE: usize = 1;
const COLOURS: [&str; 6] = ["#0072b2", "#444444", "#e69f00", "#009e73", "#cc79a7", "#d55e00"];

/// The axis is logarithmic, between these powers of two. A ratio beyond it is drawn at its end.
const OCTAVES: (i32, i32) = (-3, 5);
const OCTAVE_WIDTH: f64 = 70.0;
const LEFT: f64 = 180.0;
const TOP: usize = 66;
const ROW_HEIGHT: usize = 19;

pub fn draw(comparison: &Comparison) -> io::Result<String> {
    let Some(base) = comparison.systems.get(BASE) else {
        return Err(io::Error::other("a chart needs another Scheme to compare with"));
    };
    let systems = || (0..comparison.systems.len()).filter(|&system| system != BASE);
    let bottom = TOP + (comparison.rows.len() + 1) * ROW_HEIGHT + ROW_HEIGHT / 2;
    let (width, height) = (x_of(f64::INFINITY) + 20.0, bottom + 26);
    let title = format!("CPU time as a ratio to {}'s; less is better", base.name());
    let mut svg = vec![
        format!(
            r#"<svg xmlns="http://www.w3.org/2000/svg" width="{width}" height="{height}" {}>"#,
            r#"font-family="sans-serif" font-size="12""#
        ),
        r#"<rect width="100%" height="100%" fill="white"/>"#.to_owned(),
        text(LEFT, 16, "start", &title),
    ];
    for (place, system) in systems().enumerate() {
        let x = LEFT + 5.0 + 112.0 * place as f64;
        let name = if system == OURS { "cargo-scheme" } else { comparison.systems[system].name() };
        svg.extend([dot(x, 40, system), text(x + 9.0, 40, "start", name)]);
    }
    for octave in OCTAVES.0..=OCTAVES.1 {
        let ratio = 2f64.powi(octave);
        let (x, colour) = (x_of(ratio), if octave == 0 { COLOURS[BASE] } else { "#dddddd" });
        svg.push(format!(r#"<path d="M{x} {}V{bottom}" stroke="{colour}"/>"#, TOP - 10));
        svg.push(text(x, bottom + 12, "middle", &ratio.to_string()));
    }
    let mut draw_row = |y: usize, name: &str, ratio: &dyn Fn(usize) -> Option<f64>| {
        svg.push(text(LEFT - 55.0, y, "end", name));
        for (system, ratio) in systems().filter_map(|system| Some((system, ratio(system)?))) {
            if system == OURS {
                svg.extend([bar(ratio, y), text(LEFT - 14.0, y, "end", &format!("{ratio:.2}"))]);
            } else {
                svg.push(dot(x_of(ratio), y, system));
            }
        }
    };
    for (index, row) in comparison.rows.iter().enumerate() {
        draw_row(TOP + index * ROW_HEIGHT, &row.program, &|system| row.ratio(system, BASE, TIME));
    }
    draw_row(bottom - ROW_HEIGHT, "geometric mean", &|s| comparison.mean_ratio(s, BASE, TIME));
    Ok(svg.join("\n") + "\n</svg>\n")
}

fn x_of(ratio: f64) -> f64 {
    let (low, high) = (f64::from(OCTAVES.0), f64::from(OCTAVES.1));
    (LEFT + (ratio.log2().clamp(low, high) - low) * OCTAVE_WIDTH).round()
}

fn bar(ratio: f64, y: usize) -> String {
    let (from, to, colour) = (x_of(1.0), x_of(ratio), COLOURS[OURS]);
    format!(r#"<path d="M{from} {y}H{to}" stroke="{colour}" stroke-width="12"/>"#)
}

fn dot(x: f64, y: usize, system: usize) -> String {
    format!(r#"<circle cx="{x}" cy="{y}" r="4" fill="{}" stroke="white"/>"#, COLOURS[system])
}

fn text(x: f64, y: usize, anchor: &str, words: &str) -> String {
    format!(r#"<text x="{x}" y="{}" text-anchor="{anchor}">{words}</text>"#, y + 4)
}
