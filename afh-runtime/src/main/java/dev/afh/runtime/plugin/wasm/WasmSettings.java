package dev.afh.runtime.plugin.wasm;

import com.google.common.primitives.Bytes;
import dev.afh.io.settings.DynamicSettings;
import dev.afh.io.settings.Mapping;
import dev.afh.io.settings.Setting;
import java.util.List;
import java.util.Optional;
import java.util.function.Function;

/**
 * A policy's struct of settings. Members that its table leaves out keep their bytes.
 *
 * @param objection what the policy's {@code check} finds wrong with a struct
 */
record WasmSettings(
    List<WasmSetting> members, List<Byte> struct, Function<byte[], Optional<String>> objection)
    implements DynamicSettings {

  @Override
  public List<Setting> list() {
    byte[] bytes = bytes();
    return members.stream().map(member -> member.in(bytes)).toList();
  }

  @Override
  public WasmSettings override(Mapping overrides) {
    byte[] bytes = bytes();
    for (WasmSetting member : members) {
      overrides.find(member.key()).ifPresent(node -> member.write(node, bytes));
    }
    Optional<String> problem = objection.apply(bytes);
    if (problem.isPresent()) {
      throw overrides.place().error(problem.get());
    }
    return new WasmSettings(members, Bytes.asList(bytes), objection);
  }

  /** A copy. */
  byte[] bytes() {
    return Bytes.toArray(struct);
  }
}
