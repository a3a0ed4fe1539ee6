//! An experiment's results as a table, as CSV and as a plot.

use std::io::Write;

use plotters::prelude::*;

use super::number;
use super::table::Table;
use crate::error::{Error, Result};
use crate::experiments::runs::Results;

/// Writes the table and what it shows.
pub fn write_table(out: &mut dyn Write, results: &Results) -> Result<()> {
    let mut table = Table::new(&results.columns);
    results.rows.iter().for_each(|row| table.row(row.iter().copied().map(number)));
    writeln!(out, "{}.\n\n{table}", results.title)?;
    let power = |exponent: f64| format!("{}^{exponent:.2}", results.x);
    if let Some(fitted) = results.fitted_exponent {
        let predicted =
            results.predicted_exponent.map(|exponent| format!("; the argument predicts {}", power(exponent)));
        writeln!(
            out,
            "By the best fit, {} grows as {}{}.",
            results.plotted[0],
            power(fitted),
            predicted.unwrap_or_default()
        )?;
    }
    if let Some(held) = results.control_held {
        writeln!(out, "The control {} its bounds.", if held { "stayed within" } else { "BROKE" })?;
    }
    Ok(writeln!(out, "{}", results.conclusion)?)
}

/// Writes a header and the rows.
pub fn write_csv(out: &mut dyn Write, results: &Results) -> Result<()> {
    super::write_csv_row(out, &results.columns)?;
    results.rows.iter().try_for_each(|row| super::write_csv_row(out, row.iter().map(f64::to_string)))
}

/// Colours that stay apart for colour-blind readers; the markers differ too.
const COLORS: [RGBColor; 3] = [RGBColor(213, 94, 0), RGBColor(90, 90, 90), RGBColor(0, 114, 178)];

fn draw(svg: &mut String, results: &Results) -> Result<(), Box<dyn std::error::Error>> {
    let x = results.column(results.x);
    let series = Vec::from_iter(results.plotted.iter().map(|name| results.column(name)));
    let range = |values: &[f64]| {
        let positive = || values.iter().copied().filter(|&value| value > 0.0);
        (positive().fold(f64::MAX, f64::min) / 1.2..positive().fold(0.0, f64::max) * 1.2).log_scale()
    };
    let area = SVGBackend::with_string(svg, (720, 460)).into_drawing_area();
    area.fill(&WHITE)?;
    let mut chart = ChartBuilder::on(&area)
        .caption(results.experiment, ("sans-serif", 22))
        .margin(16)
        .x_label_area_size(44)
        .y_label_area_size(60)
        .build_cartesian_2d(range(&x), range(&series.concat()))?;
    let label = |value: &f64| number(*value);
    let mut mesh = chart.configure_mesh();
    mesh.x_desc(format!("{} (log scale)", results.x)).y_desc("log scale").label_style(("sans-serif", 15));
    // With more labels, those of long numbers run into each other.
    mesh.x_labels(5)
        .x_label_formatter(&label)
        .y_label_formatter(&label)
        .light_line_style(RGBColor(240, 240, 240))
        .draw()?;
    for (index, (name, values)) in results.plotted.iter().zip(series).enumerate() {
        let points = Vec::from_iter(x.iter().copied().zip(values).filter(|&(_, y)| y > 0.0));
        let color = COLORS[index % COLORS.len()];
        let radius = [4, 2, 4][index % COLORS.len()];
        let style = if index == 2 { color.stroke_width(1) } else { color.filled() };
        // The sizes start again for each further value of a parameter.
        for run in points.chunk_by(|a, b| a.0 < b.0) {
            chart.draw_series(LineSeries::new(run.iter().copied(), color.stroke_width(2)))?;
        }
        let markers = chart.draw_series(points.iter().map(|&point| Circle::new(point, radius, style)))?;
        markers.label(*name).legend(move |(x, y)| Circle::new((x + 8, y), radius, style));
    }
    let mut legend = chart.configure_series_labels();
    legend
        .position(SeriesLabelPosition::UpperLeft)
        .label_font(("sans-serif", 15))
        .background_style(WHITE)
        .draw()?;
    Ok(area.present()?)
}

/// The plotted columns against the size, on logarithmic axes.
pub fn plot(results: &Results) -> Result<String> {
    let mut svg = String::new();
    draw(&mut svg, results).map_err(|error| Error::new(format!("the plot could not be drawn: {error}")))?;
    Ok(svg)
}
