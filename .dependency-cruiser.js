// The order of the layers, which `npm run lint` holds. docs/architecture.md says what each one does.

/**
 * Each list starts at the bottom, and a layer imports only from those before it. Names joined by +
 * may import each other. Names joined by | stand side by side, and may not.
 */
const LAYERS = {
  assembly: [
    "abi + host.ts",
    "panic.ts | lib | fuel.ts",
    "memory",
    "time",
    "cpu + process + signal",
    "file",
    "fs",
    "exec | ipc",
    "port",
    "tty",
    "net",
    "poll",
    "explore | inspect",
    "syscalls",
    "init.ts",
    "index.ts",
  ],
  host: [
    "abi + bytes.ts + results.ts + errors.ts",
    "platform",
    "rewrite",
    "dwarf | toolchain",
    "protocol",
    "time | memory",
    "programs",
    "spaces",
    "kernel",
    "inspect",
    "schedules | outside",
    "machine",
    "explore",
    "engine",
    "api + index.ts",
    "cli | web",
  ],
};

const namesIn = (layers) => layers.flatMap((layer) => layer.split(/ [+|] /));

/** Matches the named files and folders of `root`. */
const pathOf = (root, names) => `^${root}/(${names.join("|").replaceAll(".", "\\.")})(/|$)`;

function rulesFor([root, layers]) {
  const inNoLayer = { path: `^${root}/`, pathNot: pathOf(root, namesIn(layers)) };
  const downOnly = layers.flatMap((layer, height) =>
    layer.split(" | ").map((group) => ({
      name: "import-goes-up-or-sideways",
      from: { path: pathOf(root, namesIn([group])) },
      to: {
        path: `^${root}/`,
        pathNot: pathOf(root, namesIn([...layers.slice(0, height), group])),
      },
    })),
  );
  return [
    ...downOnly,
    // A rule about a module needs a count of its importers. This one is true of every module.
    {
      name: "file-in-no-layer",
      from: {},
      module: { ...inNoLayer, numberOfDependentsLessThan: 100 },
    },
    {
      name: "import-leaves-its-tree",
      from: { path: `^${root}/` },
      to: {
        pathNot: [`^${root}/`, "node_modules/", "^package\\.json$", "^build/abi/"],
        dependencyTypesNot: ["core"],
      },
    },
  ];
}

const PLAYGROUND_RULES = [
  {
    name: "playground-uses-public-library-only",
    // That file is no part of the page: the build puts it into the compiler's Worker.
    from: { path: "^host/web/", pathNot: "^host/web/compiler/download\\.ts$" },
    to: { path: "^host/", pathNot: "^host/web/", dependencyTypesNot: ["aliased-tsconfig"] },
  },
];

export default {
  forbidden: [...Object.entries(LAYERS).flatMap(rulesFor), ...PLAYGROUND_RULES].map((rule) => ({
    ...rule,
    severity: "error",
    comment: "See docs/development.md#layers-and-dead-code.",
  })),
  options: {
    // Imports of types count too.
    tsPreCompilationDeps: true,
    tsConfig: { fileName: "tsconfig.json" },
    doNotFollow: { path: "node_modules" },
    enhancedResolveOptions: {
      exportsFields: ["exports"],
      conditionNames: ["import", "types", "default"],
    },
  },
};
