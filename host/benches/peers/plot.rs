//! Draws the manual's plots.

use plotters::prelude::*;

use crate::Result;

const COLOURS: [RGBColor; 3] = [
    RGBColor(150, 150, 150),
    RGBColor(0, 114, 178),
    RGBColor(213, 94, 0),
];

/// Draws each chain, by its name, at its KiB of flash and its instructions.
pub fn trade(path: &str, points: &[(String, f64, f64)]) -> Result<()> {
    let area = SVGBackend::new(path, (640, 360)).into_drawing_area();
    area.fill(&WHITE)?;
    let widest = points.iter().map(|point| point.1).fold(0.0, f64::max);
    let mut chart = (ChartBuilder::on(&area)
        .margin(16)
        .x_label_area_size(44)
        .y_label_area_size(76))
    .build_cartesian_2d(6.0..widest + 3.0, (3e3..3e5).log_scale())?;
    let whole = |x: &f64| format!("{x:.0}");
    (chart
        .configure_mesh()
        .max_light_lines(0)
        .x_label_formatter(&whole)
        .y_label_formatter(&whole))
    .x_desc("flash of the whole image, KiB")
    .y_desc("instructions for a sift on a Cortex-M0")
    .label_style(("sans-serif", 15))
    .draw()?;
    chart.draw_series(points.iter().map(|(name, flash, instructions)| {
        let colour = if name.starts_with("M11") { BLUE } else { RED };
        // Neighbours' labels would cover each other.
        let is_above = colour == RED || name.ends_with("paper-1");
        let rise = if is_above { -14 } else { 2 };
        EmptyElement::at((*flash, *instructions))
            + Circle::new((0, 0), 4, colour.filled())
            + Text::new(name.clone(), (8, rise), ("sans-serif", 15))
    }))?;
    Ok(area.present()?)
}

/// Draws for each puzzle, by its name, the letters of a word against the KiB of flash.
pub fn letters(path: &str, curves: &[(String, Vec<(f64, f64)>)]) -> Result<()> {
    let area = SVGBackend::new(path, (640, 360)).into_drawing_area();
    area.fill(&WHITE)?;
    let mut chart = (ChartBuilder::on(&area)
        .margin(16)
        .x_label_area_size(44)
        .y_label_area_size(60))
    .build_cartesian_2d((8.0..300.0).log_scale(), (8.0..400.0).log_scale())?;
    let whole = |x: &f64| format!("{x:.0}");
    (chart
        .configure_mesh()
        .max_light_lines(0)
        .x_label_formatter(&whole)
        .y_label_formatter(&whole))
    .x_desc("flash of the whole image, KiB")
    .y_desc("mean letters of a word")
    .label_style(("sans-serif", 15))
    .draw()?;
    for ((name, points), colour) in curves.iter().zip(COLOURS) {
        chart.draw_series([PathElement::new(points.clone(), colour.stroke_width(2))])?;
        let dot = move |at| Circle::new(at, 4, colour.filled());
        let dots = points.iter().map(|&at| Circle::new(at, 4, colour.filled()));
        chart.draw_series(dots)?.label(name).legend(dot);
    }
    (chart
        .configure_series_labels()
        .position(SeriesLabelPosition::UpperRight))
    .label_font(("sans-serif", 15))
    .background_style(WHITE)
    .draw()?;
    Ok(area.present()?)
}
