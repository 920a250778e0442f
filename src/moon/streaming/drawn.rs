//! One camera's tiles and rocks as entities.
//!
//! A tile's entity lasts for as long as the tree holds the tile, and is shown and hidden as the
//! selection changes. Its rocks exist only while it is selected.

use super::built::Built;
use super::fade::NO_FADE;
use super::order::Order;
use super::tree::Selection;
use super::upload::{Audience, Uploader};
use bevy::mesh::MeshTag;
use bevy::platform::collections::HashMap;
use bevy::prelude::*;
use std::sync::{Arc, Weak};

pub type TileQuery<'w, 's> = Query<'w, 's, (&'static mut Visibility, &'static mut MeshTag)>;

#[derive(Component, Default)]
pub struct Drawn {
    /// By the tiles' serials.
    tiles: HashMap<u64, DrawnTile>,
}

struct DrawnTile {
    built: Weak<Built>,
    entity: Entity,
    rocks: Vec<Entity>,
    shown: Shown,
}

#[derive(Clone, Copy, Default, PartialEq)]
enum Shown {
    /// The tile is not selected.
    #[default]
    Nothing,
    /// The tile is split, or below the horizon.
    Rocks,
    GroundAndRocks,
}

/// What a selection makes of one tile.
#[derive(Clone, Copy, Default)]
struct Role {
    shown: Shown,
    /// The tile's tag.
    fade_start: u32,
}

impl Drawn {
    pub fn has(&self, built: &Built) -> bool {
        self.tiles.contains_key(&built.serial)
    }

    /// Gives the tile a hidden entity.
    pub fn add(
        &mut self,
        built: &Arc<Built>,
        order: &Order,
        audience: &Audience,
        uploader: &mut Uploader,
    ) {
        if let Some(entity) = uploader.spawn_hidden(built, order, audience) {
            let tile = DrawnTile {
                built: Arc::downgrade(built),
                entity,
                rocks: Vec::new(),
                shown: Shown::Nothing,
            };
            self.tiles.insert(built.serial, tile);
        }
    }

    /// Shows the selection's tiles, and hides the rest.
    pub fn switch_to(
        &mut self,
        selection: &Selection,
        fade_start: u32,
        audience: &Audience,
        uploader: &mut Uploader,
        tiles: &mut TileQuery,
    ) {
        let roles = self.roles(selection, fade_start);
        for (serial, tile) in &mut self.tiles {
            let role = roles.get(serial).copied().unwrap_or_default();
            if role.shown != tile.shown {
                tile.update_ground(role, &mut uploader.commands, tiles);
                tile.update_rocks(role, fade_start, audience, uploader);
                tile.shown = role.shown;
            }
        }
    }

    /// Despawns the tiles that the tree has forgotten. None is selected, so none has rocks.
    pub fn despawn_forgotten(&mut self, uploader: &mut Uploader) {
        let is_forgotten = |_: &u64, tile: &mut DrawnTile| tile.built.strong_count() == 0;
        for (_, tile) in self.tiles.extract_if(is_forgotten) {
            uploader.commands.entity(tile.entity).try_despawn();
        }
    }

    /// The role of each of the selection's tiles, by its serial.
    fn roles(&self, selection: &Selection, fade_start: u32) -> HashMap<u64, Role> {
        let eye = selection.view.viewpoint.position;
        let mut roles = HashMap::with_capacity(selection.tiles.len());
        for selected in &selection.tiles {
            let built = &selected.built;
            let shown = if selected.is_leaf && !built.is_below_horizon(eye) {
                Shown::GroundAndRocks
            } else {
                Shown::Rocks
            };
            // A tile fades in from its parent's look, which is right only if that was on screen.
            let replaces_parent = self
                .parent_of(built)
                .is_some_and(|parent| parent.shown == Shown::GroundAndRocks);
            let fade_start = if replaces_parent { fade_start } else { NO_FADE };
            roles.insert(built.serial, Role { shown, fade_start });
        }
        roles
    }

    fn parent_of(&self, built: &Built) -> Option<&DrawnTile> {
        self.tiles.get(&built.parent?)
    }
}

impl DrawnTile {
    fn update_ground(&self, role: Role, commands: &mut Commands, tiles: &mut TileQuery) {
        let new_visibility = match role.shown {
            Shown::GroundAndRocks => Visibility::Visible,
            Shown::Rocks | Shown::Nothing => Visibility::Hidden,
        };
        let new_tag = MeshTag(role.fade_start);
        if let Ok((mut visibility, mut tag)) = tiles.get_mut(self.entity) {
            *visibility = new_visibility;
            *tag = new_tag;
        } else {
            // An entity spawned in this frame is not in the query yet.
            commands
                .entity(self.entity)
                .try_insert((new_visibility, new_tag));
        }
    }

    fn update_rocks(
        &mut self,
        role: Role,
        fade_start: u32,
        audience: &Audience,
        uploader: &mut Uploader,
    ) {
        let commands = &mut uploader.commands;
        if role.shown == Shown::Nothing {
            for rock in self.rocks.drain(..) {
                commands.entity(rock).try_despawn();
            }
        } else if self.shown == Shown::Nothing
            && let Some(built) = self.built.upgrade()
        {
            let tile = &built.tile;
            for rock in tile.rocks.iter().chain(&tile.fragments) {
                let rock = uploader.rocks.bundle(rock, tile.id.level, fade_start);
                let entity = commands.spawn((rock, audience.scenery()));
                self.rocks.push(entity.id());
            }
        }
    }
}
