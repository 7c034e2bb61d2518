package dev.afh.runtime.compare;

import dev.afh.io.Warnings;
import dev.afh.io.settings.Mapping;
import java.util.List;

/** A source with several links on one radio. */
sealed interface SeveralSource extends Source permits SharedSource, ConnectionsSource {
  /** Its links, with only the places that their keys give them. */
  List<SeveralLinks.Member> members(Mapping linkKeys, Warnings warnings);

  /** The central's keys, the air that it surveys, and the source's details. */
  Case heading(Mapping linkKeys);

  @Override
  default Case on(Mapping linkKeys, Warnings warnings) {
    List<SeveralLinks.Member> members = members(linkKeys, warnings);
    return SeveralLinks.of(heading(linkKeys), members, warnings);
  }

  /** For a virtual board, which places the links once their host has chosen the intervals. */
  default Case unplaced(Mapping linkKeys, Warnings warnings) {
    List<SeveralLinks.Member> members = members(linkKeys, warnings);
    Case heading = heading(linkKeys);
    return new Case(
        heading.info().withPeripherals(members.stream().map(SeveralLinks.Member::info).toList()),
        heading.environment(),
        members.stream().map(SeveralLinks.Member::environment).toList());
  }
}
