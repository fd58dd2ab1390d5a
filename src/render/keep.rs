//! Which blocks belong on one page with the block after them.

use crate::report::tree::{Block, plain_text};

/// A formula and its symbols may stand between "the threshold below" and its table.
const FARTHEST_TABLE: usize = 3;

/// Whether the block at `index` should not be the last on its page.
pub fn with_next(blocks: &[Block], index: usize) -> bool {
    match (&blocks[index], blocks.get(index + 1)) {
        (Block::Paragraph(_), Some(Block::Math(_) | Block::List { .. } | Block::Callout { .. }))
        | (Block::Math(_), Some(Block::Math(_) | Block::List { .. } | Block::Paragraph(_))) => true,
        (Block::Paragraph(text), Some(Block::Table(_) | Block::Chart(_))) => {
            plain_text(text).trim_end().ends_with(':') || is_pointed_at(&blocks[..=index])
        }
        // What follows a table is its note, unless it leads into something else.
        (Block::Table(_), Some(Block::Paragraph(_))) => !with_next(blocks, index + 1),
        _ => false,
    }
}

/// Whether a table that follows `before` is what a sentence there calls "below".
fn is_pointed_at(before: &[Block]) -> bool {
    let near = before.iter().rev().take(FARTHEST_TABLE);
    near.take_while(|block| matches!(block, Block::Paragraph(_) | Block::Math(_))).any(|block| {
        let Block::Paragraph(text) = block else { return false };
        // Not "below 6 GHz" or "below the limit".
        let text = plain_text(text);
        text.split(" below").skip(1).any(|rest| rest.is_empty() || rest.starts_with(['.', ',', ':', ';']))
    })
}
