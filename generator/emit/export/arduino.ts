import { file, type Platform, summary } from "./platform.js";

export const arduino: Platform = {
  adapter: "arduino.h",
  includeFolder: "src",
  manifests: (version) => [
    file(
      "library.properties",
      "name=Sensorloom",
      `version=${version}`,
      "author=The Sensorloom authors",
      "maintainer=The Sensorloom authors",
      `sentence=${summary}`,
      "paragraph=Each part has a sketch that prints its samples as a log.",
      "category=Sensors",
      // The tools refuse a library that lacks this key.
      "url=",
      "architectures=*",
      "includes=Sensorloom.h",
    ),
    file(
      "library.json",
      JSON.stringify(
        {
          name: "Sensorloom",
          version,
          description: summary,
          keywords: ["sensor", "i2c", "spi"],
          license: "Apache-2.0",
          frameworks: "arduino",
          platforms: "*",
          headers: "Sensorloom.h",
        },
        undefined,
        2,
      ),
    ),
    file(
      "src/Sensorloom.h",
      "// Include this before any part, because Arduino finds a library only by a header at the top of src/.",
      "#pragma once",
      "",
      "#ifdef __cplusplus",
      "#include <SPI.h>",
      "#include <Wire.h>",
      "#include <sensorloom/platform/arduino.h>",
      "#endif",
    ),
  ],
  exampleFiles: ({ folder, program }) => [file(`${folder}.ino`, program)],
  nextStep: "Put the folder in your sketchbook's libraries/, and open File > Examples > Sensorloom.",
};
