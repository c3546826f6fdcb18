import { defineConfig } from "@hey-api/openapi-ts";

export default defineConfig({
  input: "../../keyward.yaml",
  output: { path: "src/generated", importFileExtension: ".js" },
  plugins: [
    "@hey-api/typescript",
    { name: "@hey-api/client-fetch", throwOnError: true, baseUrl: false },
    {
      name: "@hey-api/sdk",
      // Credentials are plain headers, which `Keyward` sets.
      auth: false,
      responseStyle: "data",
      operations: { strategy: "single", containerName: "Operations" },
    },
  ],
});
