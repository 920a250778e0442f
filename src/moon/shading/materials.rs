//! The materials, and the shaders behind them, which are embedded in the program.
//!
//! There is one each for the terrain, solid objects, the sky, the stars and see-through effects. Only
//! the terrain has a material for each entity; the others are shared, and differ by their meshes' tags.

use bevy::asset::{RenderAssetUsages, uuid::Uuid};
use bevy::image::{ImageAddressMode, ImageSampler, ImageSamplerDescriptor};
use bevy::mesh::{MeshTag, MeshVertexAttribute, MeshVertexBufferLayoutRef};
use bevy::pbr::{MaterialPipeline, MaterialPipelineKey};
use bevy::prelude::*;
use bevy::render::render_resource::{
    AsBindGroup, Extent3d, RenderPipelineDescriptor, ShaderType, SpecializedMeshPipelineError,
    TextureDimension, TextureFormat, VertexFormat,
};
use bevy::render::storage::ShaderBuffer;
use bevy::shader::ShaderRef;
use lowgate_terrain::tiles::Texture;

const SHADERS: [(&str, &str); 11] = [
    ("noise", include_str!("../../../shaders/noise.wgsl")),
    ("light", include_str!("../../../shaders/light.wgsl")),
    ("dust", include_str!("../../../shaders/dust.wgsl")),
    ("views", include_str!("../../../shaders/views.wgsl")),
    ("rock", include_str!("../../../shaders/rock.wgsl")),
    ("craft", include_str!("../../../shaders/craft.wgsl")),
    ("terrain", include_str!("../../../shaders/terrain.wgsl")),
    ("object", include_str!("../../../shaders/object.wgsl")),
    ("sky", include_str!("../../../shaders/sky.wgsl")),
    ("stars", include_str!("../../../shaders/stars.wgsl")),
    ("effect", include_str!("../../../shaders/effect.wgsl")),
];

/// Keeps the shaders' ids apart from those of other assets.
const SHADER_ID_PREFIX: u128 = 0x10_6a7e;

/// A shader's id is spelt from its name, so that a material can find it without the asset server.
fn shader(name: &str) -> Handle<Shader> {
    let mut id = SHADER_ID_PREFIX;
    for byte in name.bytes() {
        id = id << 8 | u128::from(byte);
    }
    Uuid::from_u128(id).into()
}

pub fn plugin(app: &mut App) {
    for (name, source) in SHADERS {
        let source = Shader::from_wgsl(source, format!("shaders/{name}.wgsl"));
        app.world_mut()
            .resource_mut::<Assets<Shader>>()
            .insert(&shader(name), source)
            .expect("a UUID handle is always valid");
    }
    app.add_plugins((
        MaterialPlugin::<TerrainMaterial>::default(),
        MaterialPlugin::<ObjectMaterial>::default(),
        MaterialPlugin::<SkyMaterial>::default(),
        MaterialPlugin::<StarMaterial>::default(),
        MaterialPlugin::<EffectMaterial>::default(),
    ));
}

/// Materials that are lit and exposed as the ground is, for each camera.
///
/// Bevy's own materials work too. They are lit by the sun and cast shadows, but take no notice of
/// the exposure or of the ground's shadows.
#[derive(Resource)]
pub struct MoonMaterials {
    /// For solid things.
    pub object: Handle<ObjectMaterial>,
    /// For flames, flying soil and marks on the ground.
    pub effect: Handle<EffectMaterial>,
    /// All materials read this, so that a change of light touches none of them.
    pub(in crate::moon) scene: Handle<ShaderBuffer>,
}

impl MoonMaterials {
    pub(super) fn new(world: &mut World, scene_bytes: usize) -> Self {
        let blank = ShaderBuffer::new(&vec![0; scene_bytes], RenderAssetUsages::default());
        let scene: Handle<ShaderBuffer> = world.add_asset(blank);
        Self {
            object: world.add_asset(ObjectMaterial {
                scene: scene.clone(),
                picture: None,
            }),
            effect: world.add_asset(EffectMaterial {
                scene: scene.clone(),
            }),
            scene,
        }
    }

    /// A material like [`Self::object`], whose colours are multiplied by a picture's. The mesh
    /// needs texture coordinates as well as vertex colours.
    pub fn textured(&self, picture: Handle<Image>) -> ObjectMaterial {
        ObjectMaterial {
            scene: self.scene.clone(),
            picture: Some(picture),
        }
    }
}

/// `edge` says what is sampled beyond the texture's sides.
pub fn half_float_image(texture: &Texture, edge: ImageAddressMode) -> Image {
    let size = Extent3d {
        width: texture.side as u32,
        height: texture.side as u32,
        depth_or_array_layers: 1,
    };
    let mut image = Image::new_uninit(
        size,
        TextureDimension::D2,
        TextureFormat::Rgba16Float,
        RenderAssetUsages::RENDER_WORLD,
    );
    image.sampler = ImageSampler::Descriptor(ImageSamplerDescriptor {
        address_mode_u: edge,
        address_mode_v: edge,
        ..ImageSamplerDescriptor::linear()
    });
    image.data = Some(texture.bytes.clone());
    image.texture_descriptor.mip_level_count = texture.levels;
    image
}

/// `Tile` in shaders/terrain.wgsl.
#[derive(ShaderType, Clone)]
pub struct TileUniform {
    pub face_axis: Vec3,
    /// In metres.
    pub side: f32,
    /// Which half of its parent the tile is, along each axis.
    pub quarter: Vec2,
    pub texels: f32,
    pub cells: f32,
    /// The tile's own offset, then its parent's.
    pub grain_offsets: Vec4,
    pub level: f32,
    pub border: f32,
    pub fade_seconds: f32,
    /// The tile and its parent have these reaches if the camera's is less.
    pub least_reach: f32,
    pub parents_least_reach: f32,
}

#[derive(Asset, TypePath, AsBindGroup, Clone)]
pub struct TerrainMaterial {
    #[storage(0, read_only)]
    pub scene: Handle<ShaderBuffer>,
    #[uniform(1)]
    pub tile: TileUniform,
    #[texture(2)]
    #[sampler(3)]
    pub surface: Handle<Image>,
    #[texture(4)]
    pub parent_surface: Handle<Image>,
    #[texture(5)]
    #[sampler(6)]
    pub own_grain: Handle<Image>,
    #[texture(7)]
    pub parent_grain: Handle<Image>,
    #[storage(8, read_only)]
    pub hazard: Handle<ShaderBuffer>,
}

impl TerrainMaterial {
    /// Where a vertex lies on the parent's surface.
    pub const COARSE: MeshVertexAttribute =
        MeshVertexAttribute::new("Coarse", 0x106a_7e01, VertexFormat::Float32x3);
    /// A vertex's two heights, one for each end of the morph, and its share of lava.
    pub const GROUND: MeshVertexAttribute =
        MeshVertexAttribute::new("Ground", 0x106a_7e02, VertexFormat::Float32x3);
    /// What an albedo map does to a vertex: its `tint` and then its `mapped`.
    pub const MAP: MeshVertexAttribute =
        MeshVertexAttribute::new("Map", 0x106a_7e03, VertexFormat::Float32x4);
}

/// The material of solid things, in [`MoonMaterials`].
///
/// The mesh's vertex colours give the colour, and their alpha the finish: 0 is paint, 0.5 is metal
/// and 1 is foil. An alpha of −1 is the inside of a cabin, which has lights of its own. Meshes with no
/// vertex colours are the Moon's own rocks.
#[derive(Asset, TypePath, AsBindGroup, Clone)]
pub struct ObjectMaterial {
    #[storage(0, read_only)]
    scene: Handle<ShaderBuffer>,
    #[texture(1)]
    #[sampler(2)]
    picture: Option<Handle<Image>>,
}

#[derive(Asset, TypePath, AsBindGroup, Clone)]
pub struct SkyMaterial {
    #[storage(0, read_only)]
    pub scene: Handle<ShaderBuffer>,
    #[texture(1)]
    #[sampler(2)]
    pub continents: Handle<Image>,
}

#[derive(Asset, TypePath, AsBindGroup, Clone)]
pub struct StarMaterial {
    #[storage(0, read_only)]
    pub scene: Handle<ShaderBuffer>,
}

/// The material of see-through things, in [`MoonMaterials`]. An [`Effect`] says what it draws.
#[derive(Asset, TypePath, AsBindGroup, Clone)]
pub struct EffectMaterial {
    #[storage(0, read_only)]
    scene: Handle<ShaderBuffer>,
}

/// What an [`EffectMaterial`] draws, chosen by each entity's tag.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Effect {
    /// Puffs of flying soil, each a square that faces the camera. All its corners have its middle as
    /// their position, its radius and its density as their normal's x and y, and a u and v of ±1.
    Soil,
    /// A glow that is brightest at z = 0 in the mesh, and gone at z = 1.
    Flame,
    /// A wheel's rut. The mesh's u runs from 0 to 1 across it, and its v in metres along it.
    Track,
    /// The dish that a footpad presses. Its rim is where u and v make a length of 1, and the mesh's
    /// normal is the way that u runs.
    Print,
}

impl Effect {
    /// The tag that makes an entity this effect. A `strength` of 0 is unseen, and 1 is full.
    pub fn tag(self, strength: f64) -> MeshTag {
        // The low byte is the effect, and the rest is its strength in 255ths.
        let strength = (strength * 255.0) as u32;
        MeshTag(strength << 8 | self as u32)
    }
}

impl Material for ObjectMaterial {
    fn fragment_shader() -> ShaderRef {
        shader("object").into()
    }
}

/// A material with a vertex shader of its own, which takes `attributes` in order and casts no shadow.
macro_rules! unshadowing_material {
    ($material:ty, $shader:literal, $alpha:expr, $attributes:expr) => {
        impl Material for $material {
            fn vertex_shader() -> ShaderRef {
                shader($shader).into()
            }

            fn fragment_shader() -> ShaderRef {
                shader($shader).into()
            }

            fn alpha_mode(&self) -> AlphaMode {
                $alpha
            }

            fn enable_prepass() -> bool {
                false
            }

            fn enable_shadows() -> bool {
                false
            }

            fn specialize(
                _: &MaterialPipeline,
                pipeline: &mut RenderPipelineDescriptor,
                layout: &MeshVertexBufferLayoutRef,
                _: MaterialPipelineKey<Self>,
            ) -> Result<(), SpecializedMeshPipelineError> {
                let attributes: Vec<_> = $attributes
                    .iter()
                    .zip(0..)
                    .map(|(attribute, location)| attribute.at_shader_location(location))
                    .collect();
                pipeline.vertex.buffers = vec![layout.0.get_layout(&attributes)?];
                // What is see-through shows both its sides.
                if $alpha == AlphaMode::Premultiplied {
                    pipeline.primitive.cull_mode = None;
                }
                Ok(())
            }
        }
    };
}

unshadowing_material!(
    TerrainMaterial,
    "terrain",
    AlphaMode::Opaque,
    [
        Mesh::ATTRIBUTE_POSITION,
        Mesh::ATTRIBUTE_UV_0,
        Self::COARSE,
        Self::GROUND,
        Self::MAP
    ]
);
// Masked materials are drawn after opaque ones, so the sky is shaded only where it shows.
unshadowing_material!(
    SkyMaterial,
    "sky",
    AlphaMode::Mask(0.5),
    [Mesh::ATTRIBUTE_POSITION]
);
unshadowing_material!(
    StarMaterial,
    "stars",
    AlphaMode::Premultiplied,
    [
        Mesh::ATTRIBUTE_POSITION,
        Mesh::ATTRIBUTE_NORMAL,
        Mesh::ATTRIBUTE_UV_0
    ]
);
unshadowing_material!(
    EffectMaterial,
    "effect",
    AlphaMode::Premultiplied,
    [
        Mesh::ATTRIBUTE_POSITION,
        Mesh::ATTRIBUTE_NORMAL,
        Mesh::ATTRIBUTE_UV_0
    ]
);
