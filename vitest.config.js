import { defineConfig } from "vitest/config";

const patience = { testTimeout: 120_000, hookTimeout: 120_000 };

export default defineConfig({
  test: {
    projects: [
      // npm test
      {
        test: {
          name: "source",
          include: ["spec/**/*.test.ts"],
          exclude: ["spec/package/**"],
          ...patience,
        },
      },
      // npm run test:package: the product as it is installed from a tarball and from git.
      {
        test: {
          name: "package",
          include: ["spec/package/*.test.ts"],
          globalSetup: "spec/package/install.ts",
          testTimeout: 300_000,
        },
      },
    ],
  },
});
