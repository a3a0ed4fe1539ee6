//! Binary traces of Larkin, Sen and Tarjan's study of priority queues.

use std::io::{BufRead, BufReader, ErrorKind, Read};

use compact_str::format_compact;
use foldhash::HashMap;

use crate::error::{Error, Result, bail, printable};
use crate::trace::input::Input;
use crate::trace::model::Model;
use crate::trace::{Key, MAIN, Name, Op, Take, numbered};

/// The operation codes of the format. Codes 5 and 12 are queries that name only a queue and change nothing.
mod code {
    pub const CREATE: u32 = 0;
    pub const DESTROY: u32 = 1;
    pub const CLEAR: u32 = 2;
    pub const GET_KEY: u32 = 3;
    pub const GET_ITEM: u32 = 4;
    pub const INSERT: u32 = 6;
    pub const FIND_MIN: u32 = 7;
    pub const DELETE: u32 = 8;
    pub const DELETE_MIN: u32 = 9;
    pub const DECREASE_KEY: u32 = 10;
    pub const MELD: u32 = 11;
    pub const HIGHEST: u32 = 12;
}

struct LstReader<'a, 'b> {
    bytes: BufReader<Box<dyn Read + 'a>>,
    take: Take<'b>,
    /// The current record, counted from 1.
    record: u64,
    model: Model,
    /// The heap that stands for each queue.
    queues: HashMap<u32, Name>,
    /// Empty heaps that no queue uses. A trace cannot end a heap, so they serve again.
    spare: Vec<Name>,
    /// Destroyed heaps that may still hold items.
    destroyed: Vec<Name>,
}

impl LstReader<'_, '_> {
    fn field<const N: usize>(&mut self) -> Result<[u8; N]> {
        let mut bytes = [0; N];
        match self.bytes.read_exact(&mut bytes) {
            Err(error) if error.kind() == ErrorKind::UnexpectedEof => {
                bail!("the LST trace is cut off inside a record")
            }
            result => Ok(result.map(|()| bytes)?),
        }
    }

    fn id(&mut self) -> Result<u32> {
        self.field().map(u32::from_le_bytes)
    }

    fn key(&mut self) -> Result<Key> {
        self.field().map(|bytes| u64::from_le_bytes(bytes).into())
    }

    fn heap(&self, queue: u32) -> Result<Name> {
        self.queues.get(&queue).cloned().ok_or_else(|| Error::new(format!("queue {queue} does not exist")))
    }

    fn emit(&mut self, op: Op) -> Result<()> {
        self.model.apply(&op)?;
        (self.take)(self.record, op)
    }

    fn empty(&mut self, heap: &Name) -> Result<()> {
        let items = self.model.len_of(self.model.find_heap(heap)?);
        (0..items).try_for_each(|_| self.emit(Op::DeleteMin { heap: heap.clone() }))
    }

    fn assign(&mut self, queue: u32, heap: Name) -> Result<()> {
        if self.queues.insert(queue, heap).is_some() {
            bail!("queue {queue} exists already");
        }
        Ok(())
    }

    fn next_record(&mut self) -> Result<()> {
        let code = self.id()?;
        if code > code::HIGHEST {
            bail!("unknown LST operation code {code}");
        }
        // A destroyed queue is emptied only when another kind of record follows, so that the clean-up at
        // the end of a trace adds no delete-mins.
        while let Some(heap) = self.destroyed.pop_if(|_| code != code::DESTROY) {
            self.empty(&heap)?;
            self.spare.push(heap);
        }
        let queue = self.id()?;
        if code == code::CREATE {
            let heap = self.spare.pop().unwrap_or_else(|| format_compact!("q{queue}.{}", self.record));
            if self.model.find_heap(&heap).is_err() {
                self.emit(Op::MakeHeap { heap: heap.clone() })?;
            }
            return self.assign(queue, heap);
        }
        let heap = self.heap(queue)?;
        let op = match code {
            code::DESTROY => {
                self.destroyed.extend(self.queues.remove(&queue));
                return Ok(());
            }
            code::CLEAR => return self.empty(&heap),
            code::GET_KEY | code::GET_ITEM => return self.id().map(drop),
            code::INSERT => {
                let op = Op::Insert { item: numbered(self.id()?), key: self.key()?, heap };
                // The record ends with the item's value, which a trace has no use for.
                self.id().map(|_| op)?
            }
            code::FIND_MIN => Op::FindMin { heap },
            code::DELETE => Op::Delete { item: numbered(self.id()?) },
            code::DELETE_MIN => Op::DeleteMin { heap },
            code::DECREASE_KEY => Op::DecreaseKey { item: numbered(self.id()?), key: self.key()? },
            code::MELD => {
                let second = self.id()?;
                let destination = self.id()?;
                let other = self.heap(second)?;
                self.queues.remove(&queue);
                self.queues.remove(&second);
                self.assign(destination, heap.clone())?;
                Op::Meld { heap, other }
            }
            _ => return Ok(()),
        };
        self.emit(op)
    }

    /// Reads the header and every record. Returns the number of records that the header gives.
    fn read_records(&mut self) -> Result<u64> {
        let stated = u64::from_le_bytes(self.field()?);
        // The counts of queue and node ids are only hints for allocation.
        self.field::<8>()?;
        while !self.bytes.fill_buf()?.is_empty() {
            self.record += 1;
            self.next_record().map_err(|error| error.on_line(self.record))?;
        }
        if self.record < stated {
            bail!("the LST trace is cut off: it has {} records, and its header gives {stated}", self.record);
        }
        Ok(stated)
    }
}

/// Streams the operations, each with the number of its record. The first queue is `main`, and
/// clearing or destroying a queue is a delete-min for each item.
pub fn read(input: Input<'_>, take: Take<'_>) -> Result<()> {
    let name = input.name.clone();
    let mut reader = LstReader {
        bytes: BufReader::new(input.into_bytes()),
        take,
        record: 0,
        model: Model::default(),
        queues: HashMap::default(),
        spare: vec![MAIN],
        destroyed: Vec::new(),
    };
    let stated = reader.read_records().map_err(|error| error.in_file(&name))?;
    if stated != reader.record {
        tracing::warn!(
            "{}: the header gives {stated} records, but the file has {}",
            printable(&name),
            reader.record
        );
    }
    Ok(())
}
