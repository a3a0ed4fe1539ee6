//! Forests as pictures: text, DOT, SVG, and the page that steps through a trace.

pub mod board;
mod card;
mod chart;
pub mod figure;
pub mod findings;
mod frames;
mod legend;
pub mod page;
mod painter;
pub mod playback;
pub mod render;
pub mod story;
pub mod survey;
mod words;
mod working;
