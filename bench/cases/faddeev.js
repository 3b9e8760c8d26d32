const kantor = (file) => [process.execPath, "../dist/cli.js", "run", `../examples/${file}`, "--json"];

export default {
  "four-bosons": { own: kantor("bosons/four-volkov.yaml"), known: [-30.44517], agreement: 1e-6 },
};
