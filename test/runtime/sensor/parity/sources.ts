// The C and C++ that join each part's generated header to the bench.
import type { PartSensor } from "../../../../generator/catalog/catalog.js";
import { cMember, cPrefix } from "../../../../generator/emit/c/names.js";
import { cHeaderPath, partPath } from "../../../../generator/emit/c/part.js";
import { partHeaderPath, settingType } from "../../../../generator/emit/cpp/part.js";

const showCounts = ({ device }: PartSensor, access: string) =>
  device.sources
    .map(({ id }) => `show_count(${access}${cMember(id)}.is_valid, ${access}${cMember(id)}.value);`)
    .join("\n");

export function cSource(sensors: PartSensor[]) {
  const subjects = sensors.map((sensor) => {
    const { settings, routes, fifo, mlc } = sensor.device;
    const prefix = cPrefix(sensor.device);
    return `#include <${cHeaderPath(sensor)}>
      #define DRIVER ${prefix}
      #define PART(name) ${prefix}_##name
      #define HAS_ROUTES ${routes.length}
      #define HAS_FIFO ${fifo ? 1 : 0}
      #define HAS_MLC ${mlc ? 1 : 0}
      static PART(config) PART(to_config)(const double* numbers) {
        PART(config) config = PART(default_config)();
        (void)numbers;
        ${settings.map(({ id, range }, index) => `config.${cMember(id)} = (${range?.isReal ? "float" : "int32_t"})numbers[${index}];`).join("\n")}
        return config;
      }
      static void PART(show_counts)(const PART(counts)* counts) { ${showCounts(sensor, "counts->")} }
      #include "c_subject.h"`;
  });
  const list = sensors.map(({ device }) => `&${cPrefix(device)}_subject`).join(", ");
  return `#include "subject.h"\n${subjects.join("\n")}\nconst subject* const in_c[] = {${list}};\n`;
}

export function cppSource(sensors: PartSensor[]) {
  const glue = sensors.map((sensor, index) => {
    const { settings, sources, routes } = sensor.device;
    const values = settings.map((setting, at) => {
      const type = `p::${settingType(setting)}`;
      return setting.range
        ? `*${type}::from(numbers[${at}])`
        : `static_cast<${type}>(static_cast<int>(numbers[${at}]))`;
    });
    const routing = routes.map(
      ({ trigger, pin }, at) =>
        `if (index == ${at}) return driver.route(p::routes::${trigger}_to_${pin}, is_on);`,
    );
    return `#include <${partHeaderPath(sensor)}>
      namespace part${index} {
      namespace p = hux::sensors::${partPath(sensor).join("::")};
      struct Glue {
        using Part = p::Part;
        static p::Configuration to_config([[maybe_unused]] const double* numbers) { return {${values.join(", ")}}; }
        static p::Sample to_si(const p::Sample& sample) { return {${sources.map(({ id }) => `sample.${id}_si()`).join(", ")}}; }
        static void show_counts(const p::Counts& counts) { ${showCounts(sensor, "counts.")} }
        template <class Driver>
        static sensorloom::Status route([[maybe_unused]] Driver& driver, [[maybe_unused]] int index, [[maybe_unused]] bool is_on) {
          ${routing.join("\n")}
          std::abort();
        }
      };
      }`;
  });
  return `#include "bench.hpp"
    ${glue.join("\n")}
    extern "C" const subject* const in_c[];
    int main(int, char** arguments) {
      const Rig* const rigs[] = {${sensors.map((_, index) => `&RigOf<part${index}::Glue>::rig`).join(", ")}};
      bench::play(arguments[1], rigs, std::strcmp(arguments[2], "C") == 0 ? in_c : nullptr);
    }`;
}
