//! Forests as pictures: text, DOT, SVG, and the page that steps through a trace.

pub mod board;
mod chart;
pub mod figure;
mod legend;
pub mod page;
mod painter;
pub mod render;
mod story;
pub mod survey;
mod words;
mod working;
