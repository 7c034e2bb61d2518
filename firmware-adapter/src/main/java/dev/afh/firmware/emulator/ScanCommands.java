package dev.afh.firmware.emulator;

import dev.afh.firmware.hci.Address;
import dev.afh.firmware.hci.Fields;
import java.util.List;
import java.util.Locale;
import java.util.function.BooleanSupplier;

/** Checks the commands that scan and connect, in their legacy and their extended form. */
final class ScanCommands {
  private static final int PHY_1M = 0b001;
  private static final int SCANNING_PHYS = 0b101;
  private static final int INITIATING_PHYS = 0b111;
  private static final int SCAN_BYTES_PER_PHY = 5;
  private static final int CONNECT_BYTES_PER_PHY = 16;
  private static final int MAX_LEGACY_INTERVAL = 0x4000;
  private static final long DURATION_UNIT_MICROS = 10_000;
  private static final long PERIOD_UNIT_MICROS = 1_280_000;

  /** By their values in HCI. */
  private static final List<Scanner.Duplicates> DUPLICATES =
      List.of(Scanner.Duplicates.ALWAYS, Scanner.Duplicates.ONCE, Scanner.Duplicates.ONCE_A_PERIOD);

  private final VirtualLinkLayer links;
  private final Scanner scanner;
  private final BooleanSupplier hasPublicAddress;
  private Family family = Family.NEITHER;
  private boolean hasRandomAddress;
  private Address.Type scanningAddress = Address.Type.PUBLIC;

  /**
   * The two sets of commands that advertise, scan and connect (Core Specification, Vol 4, Part E,
   * 3.1.1).
   */
  private enum Family {
    LEGACY,
    EXTENDED,
    NEITHER;

    static Family of(int opcode) {
      if (opcode >= 0x2006 && opcode <= 0x200D) {
        return LEGACY;
      }
      return opcode >= 0x2036 && opcode <= 0x204A ? EXTENDED : NEITHER;
    }
  }

  ScanCommands(VirtualLinkLayer links, BooleanSupplier hasPublicAddress) {
    this.links = links;
    scanner = links.scanner();
    this.hasPublicAddress = hasPublicAddress;
  }

  /** As on Nordic's controller, the first command of a family rules out the other until a reset. */
  void checkFamily(int opcode) {
    Family used = Family.of(opcode);
    if (family == Family.NEITHER) {
      family = used;
    }
    Refusal.disallowIf(
        used != Family.NEITHER && used != family,
        family.name().toLowerCase(Locale.ROOT) + " commands have been used since the reset");
  }

  void setRandomAddress() {
    Refusal.disallowIf(scanner.isOn() || links.isInitiating(), "it is scanning or connecting");
    hasRandomAddress = true;
  }

  void setParameters(Fields fields) {
    boolean isActive = fields.octet() == 1;
    checkTiming(fields);
    Address.Type own = Address.Type.of(fields.octet());
    scanner.setParameters(isActive, usesAcceptList(fields));
    scanningAddress = own;
  }

  void setExtendedParameters(Fields fields) {
    Address.Type own = Address.Type.of(fields.octet());
    boolean usesAcceptList = usesAcceptList(fields);
    checkPhys(fields, SCANNING_PHYS, SCAN_BYTES_PER_PHY);
    boolean isActive = fields.octet() == 1;
    checkTiming(fields);
    scanner.setParameters(isActive, usesAcceptList);
    scanningAddress = own;
  }

  void setEnable(Fields fields, long nowMicros) {
    if (!Refusal.flag(fields)) {
      scanner.stop();
      return;
    }
    checkOwnAddress(scanningAddress);
    boolean isExtended = family == Family.EXTENDED;
    int filter = fields.octet();
    long durationMicros = isExtended ? fields.twoOctets() * DURATION_UNIT_MICROS : 0;
    long periodMicros = isExtended ? fields.twoOctets() * PERIOD_UNIT_MICROS : 0;
    Refusal.invalidIf(
        filter > (durationMicros > 0 && periodMicros > 0 ? 2 : 1),
        "the duplicate filter must be 0 or 1, or 2 with a duration and a period");
    Refusal.invalidIf(
        periodMicros > 0 && durationMicros >= periodMicros,
        "the duration must be below the period");
    scanner.start(
        new Scanner.Scan(
            isExtended, DUPLICATES.get(filter), nowMicros, durationMicros, periodMicros));
  }

  void connect(Fields fields) {
    checkTiming(fields);
    boolean usesAcceptList = usesAcceptList(fields);
    Address.Type type = Address.Type.of(fields.octet());
    Address peer = Address.read(fields);
    checkOwnAddress(Address.Type.of(fields.octet()));
    initiate(usesAcceptList, peer, type, RequestedParameters.read(fields));
  }

  void connectExtended(Fields fields) {
    boolean usesAcceptList = usesAcceptList(fields);
    checkOwnAddress(Address.Type.of(fields.octet()));
    Address.Type type = Address.Type.of(fields.octet());
    Address peer = Address.read(fields);
    checkPhys(fields, INITIATING_PHYS, CONNECT_BYTES_PER_PHY);
    checkTiming(fields);
    initiate(usesAcceptList, peer, type, RequestedParameters.read(fields));
  }

  private void initiate(
      boolean usesAcceptList, Address peer, Address.Type type, RequestedParameters parameters) {
    Refusal.disallowIf(links.isInitiating(), "it is connecting already");
    if (usesAcceptList) {
      links.initiateFromList(parameters);
    } else {
      links.initiate(peer, type, parameters);
    }
  }

  private void checkOwnAddress(Address.Type type) {
    Refusal.invalidIf(
        type == Address.Type.PUBLIC && !hasPublicAddress.getAsBoolean(),
        "this board has no public address until 0xFC06 writes one");
    Refusal.invalidIf(
        type == Address.Type.RANDOM && !hasRandomAddress, "no random address has been set");
  }

  private void checkTiming(Fields fields) {
    int interval = fields.twoOctets();
    int window = fields.twoOctets();
    Refusal.invalidIf(
        window < 4
            || window > interval
            || (family == Family.LEGACY && interval > MAX_LEGACY_INTERVAL),
        "the scan window must be from 2.5 ms to the scan interval");
  }

  /**
   * The parameters of the 1M PHY come first. Nothing is heard on the others, so theirs are not
   * read.
   */
  private static void checkPhys(Fields fields, int defined, int bytesPerPhy) {
    int phys = fields.octet();
    Refusal.invalidIf(
        fields.remaining() != Integer.bitCount(phys) * bytesPerPhy,
        "it takes " + bytesPerPhy + " bytes for each PHY");
    Refusal.unsupportedIf(
        (phys & PHY_1M) == 0 || (phys & ~defined) != 0, "the peripherals advertise on the 1M PHY");
  }

  private static boolean usesAcceptList(Fields filterPolicy) {
    return (filterPolicy.octet() & 1) != 0;
  }
}
