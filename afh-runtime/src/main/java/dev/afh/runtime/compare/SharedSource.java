package dev.afh.runtime.compare;

import dev.afh.io.InputException;
import dev.afh.io.Warnings;
import dev.afh.io.settings.Mapping;
import dev.afh.runtime.result.PeripheralInfo;
import dev.afh.runtime.simulation.Environment;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;

/** A source as the air that all the peripherals of an experiment hear. */
record SharedSource(LoneSource source, Peripherals peripherals) implements SeveralSource {
  @Override
  public List<SeveralLinks.Member> members(Mapping linkKeys, Warnings warnings) {
    Peripherals.checkNamed(linkKeys, peripherals.names());
    List<SeveralLinks.Member> members = new ArrayList<>();
    for (Peripherals.Entry entry : peripherals.entries()) {
      Environment heard = entry.onTopOf(source.environment());
      for (String name : entry.members()) {
        Case alone = source.onInterval(Peripherals.keysOf(entry, name, linkKeys), warnings);
        members.add(
            new SeveralLinks.Member(
                new PeripheralInfo(
                    name, alone.link(), entry.written(), Duration.ZERO, alone.info().duration()),
                heard));
      }
    }
    return members;
  }

  /** With the central's keys and the defaults; where those cannot run alone, with the first's. */
  @Override
  public Case heading(Mapping linkKeys) {
    try {
      return source.onInterval(
          Peripherals.withPacketModel(Peripherals.defaults(linkKeys)), unused -> {});
    } catch (InputException needsOwnKeys) {
      Peripherals.Entry first = peripherals.entries().get(0);
      return source.onInterval(
          Peripherals.keysOf(first, first.members().get(0), linkKeys), unused -> {});
    }
  }
}
