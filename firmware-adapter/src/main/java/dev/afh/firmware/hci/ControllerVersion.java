package dev.afh.firmware.hci;

/** The results of Read Local Version Information. */
public record ControllerVersion(int revision, int company, int subversion) {
  public static final int LENGTH = 8;

  public static ControllerVersion read(Fields results) {
    return new ControllerVersion(
        results.skip(1).twoOctets(), results.skip(1).twoOctets(), results.twoOctets());
  }
}
