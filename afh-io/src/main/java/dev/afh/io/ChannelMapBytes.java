package dev.afh.io;

import dev.afh.api.ChannelMap;
import java.util.HexFormat;

/** Spells a map's five bytes in wire order, least significant first. */
public final class ChannelMapBytes {
  private ChannelMapBytes() {}

  /** An array's initialiser, such as <code>{0xff, 0x07, 0xc0, 0xff, 0x1f}</code>. */
  public static String toC(ChannelMap map) {
    return "{" + HexFormat.ofDelimiter(", ").withPrefix("0x").formatHex(map.toBytes()) + "}";
  }
}
