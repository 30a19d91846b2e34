// Bundles the scripts and style sheets that the HTML reports carry inside them.
import { build } from "esbuild";

export async function bundleReports(): Promise<void> {
  await build({
    entryPoints: ["train", "simulate"].flatMap((kind) =>
      ["ts", "css"].map((suffix) => `generator/report/browser/${kind}.${suffix}`),
    ),
    outdir: "dist/report",
    bundle: true,
    minify: true,
    target: ["chrome111", "firefox115", "safari16.4"],
    logLevel: "warning",
  });
}
