//! What a command sets out to check, held against what it has checked.
//!
//! A command states its *goals* before it judges anything. The code that judges a thing records that it did. A goal
//! that the records do not meet is a *gap*, and only a run without gaps passes. So a check that silently does not run
//! cannot become a pass, whatever the reason that it did not.

use foldhash::HashMap;

use crate::words::{count, counted};

/// Something that can be checked.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub enum Topic {
    /// All the work that was asked for: each job, forest or trace.
    WholeRun,
    /// The claim with this name.
    Claim(String),
    /// Any claim that could have failed, of the analysis with this name or else of any.
    AnyClaim(Option<String>),
    /// The check that a proof gives some bound for the operation with this name.
    Bound(&'static str),
    /// A side of someone's heap, by the words that name it, such as "its results".
    Aspect(&'static str),
}

/// How far a check goes.
#[derive(Clone, Copy, Debug, Default)]
struct CheckExtent {
    /// The number of times that it runs.
    times: u64,
    /// The most items in a heap on which it runs.
    items: u64,
}

#[derive(Clone, Debug)]
struct Goal {
    topic: Topic,
    wanted: CheckExtent,
    reached: CheckExtent,
    /// What stands in its way. This only explains a gap, and never makes or closes one.
    obstacle: Option<String>,
}

impl Goal {
    fn is_met(&self) -> bool {
        self.reached.times >= self.wanted.times && self.reached.items >= self.wanted.items
    }

    /// What is missing, as a clause.
    fn in_words(&self) -> String {
        let Self { wanted, reached, .. } = self;
        let obstacle = self.obstacle.as_deref();
        let shortfall = match &self.topic {
            Topic::Claim(name) => return format!("{name} is {}", obstacle.unwrap_or("unexercised")),
            Topic::Bound(operation) => format!("the certificate shows no bound for {operation}"),
            Topic::WholeRun => "the run is incomplete".to_owned(),
            Topic::AnyClaim(None) => "nothing was checked".to_owned(),
            Topic::AnyClaim(Some(analysis)) => format!("nothing was checked under {analysis}"),
            Topic::Aspect(aspect) if reached.times == 0 => format!("no check of {aspect} was made"),
            Topic::Aspect(aspect) if reached.items < wanted.items => format!(
                "the checks of {aspect} reached only {} of {}",
                count(reached.items),
                counted(wanted.items, "item")
            ),
            Topic::Aspect(aspect) => {
                format!(
                    "only {} of {} of {aspect} were made",
                    count(reached.times),
                    counted(wanted.times, "check")
                )
            }
        };
        obstacle.map(|obstacle| format!("{shortfall}, as {obstacle}")).unwrap_or(shortfall)
    }
}

/// The goals of a run, and its records.
#[derive(Clone, Debug, Default)]
pub struct Coverage {
    /// In the order in which they were first named.
    goals: Vec<Goal>,
    places: HashMap<Topic, usize>,
    /// What was never a goal, though a user might expect it, each with the reason.
    ruled_out: Vec<String>,
}

impl Coverage {
    fn find(&self, topic: &Topic) -> Option<&Goal> {
        self.places.get(topic).map(|&place| &self.goals[place])
    }

    fn goal(&mut self, topic: Topic) -> &mut Goal {
        let place = *self.places.entry(topic.clone()).or_insert(self.goals.len());
        if place == self.goals.len() {
            self.goals.push(Goal {
                topic,
                wanted: CheckExtent::default(),
                reached: CheckExtent::default(),
                obstacle: None,
            });
        }
        &mut self.goals[place]
    }

    /// Sets out to check a topic so many more times.
    pub fn expect(&mut self, topic: Topic, times: u64) {
        self.goal(topic).wanted.times += times;
    }

    /// Sets out to check a topic on a heap of at least so many items.
    pub fn expect_size(&mut self, topic: Topic, items: u64) {
        self.goal(topic).wanted.items = items;
    }

    /// Records that a topic was checked so many more times, on heaps of up to so many items.
    pub fn record(&mut self, topic: Topic, times: u64, items: u64) {
        let reached = &mut self.goal(topic).reached;
        *reached = CheckExtent { times: reached.times + times, items: reached.items.max(items) };
    }

    /// Records one check of a topic on a heap of so many items, if it `was_made`.
    pub fn record_if(&mut self, was_made: bool, topic: Topic, items: u64) {
        if was_made {
            self.record(topic, 1, items);
        }
    }

    /// Sets out to check a topic once, and records that check if it `was_made`.
    pub fn require(&mut self, topic: Topic, was_made: bool) {
        self.expect(topic.clone(), 1);
        self.record_if(was_made, topic, 0);
    }

    /// Says why a topic may fall short. The first reason is kept.
    pub fn explain(&mut self, topic: Topic, obstacle: impl Into<String>) {
        self.goal(topic).obstacle.get_or_insert_with(|| obstacle.into());
    }

    /// Drops the goals on all topics but these, because a fault has been found that settles them.
    pub fn settle_all_but(&mut self, kept: &[Topic]) {
        for goal in self.goals.iter_mut().filter(|goal| !kept.contains(&goal.topic)) {
            goal.wanted = CheckExtent::default();
        }
    }

    /// Notes something that the run cannot check from the start, with the reason. It is listed, and is no gap.
    pub fn rule_out(&mut self, what_and_why: impl Into<String>) {
        self.ruled_out.push(what_and_why.into());
    }

    /// The most items on which a topic was checked, unless it never was.
    pub fn reached(&self, topic: &Topic) -> Option<u64> {
        self.find(topic).filter(|goal| goal.reached.times > 0).map(|goal| goal.reached.items)
    }

    /// Each side of a heap that was checked, with the most items on which it was.
    pub fn aspects_reached(&self) -> impl Iterator<Item = (&'static str, u64)> {
        self.goals.iter().filter_map(|goal| match goal.topic {
            Topic::Aspect(aspect) if goal.reached.times > 0 => Some((aspect, goal.reached.items)),
            _ => None,
        })
    }

    /// How often a topic was checked.
    pub fn times(&self, topic: &Topic) -> u64 {
        self.find(topic).map_or(0, |goal| goal.reached.times)
    }

    /// Whether a topic was checked as far as it was to be.
    pub fn is_met(&self, topic: &Topic) -> bool {
        self.find(topic).is_none_or(Goal::is_met)
    }

    /// Each goal that is not met, in words.
    pub fn gaps(&self) -> Vec<String> {
        self.goals.iter().filter(|goal| !goal.is_met()).map(Goal::in_words).collect()
    }

    /// What was ruled out from the start, in words.
    pub fn ruled_out(&self) -> &[String] {
        &self.ruled_out
    }
}
