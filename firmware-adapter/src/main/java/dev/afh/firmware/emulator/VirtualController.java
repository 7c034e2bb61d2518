package dev.afh.firmware.emulator;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.afh.api.ChannelMap;
import dev.afh.firmware.Deadline;
import dev.afh.firmware.WallClock;
import dev.afh.firmware.hci.Address;
import dev.afh.firmware.hci.Bytes;
import dev.afh.firmware.hci.CommandType;
import dev.afh.firmware.hci.Fields;
import dev.afh.firmware.hci.Opcode;
import dev.afh.firmware.hci.Packet;
import dev.afh.firmware.hci.Status;
import dev.afh.firmware.nordic.Nordic;
import dev.afh.firmware.nordic.NordicOpcode;
import java.time.Duration;
import java.util.Optional;
import java.util.Set;
import java.util.function.Consumer;
import java.util.function.Supplier;

/**
 * Checks and answers the host's commands. What happens on the air is the {@link
 * VirtualLinkLayer}'s.
 */
final class VirtualController {
  private static final long SECOND_MICROS = 1_000_000;

  private static final int CORE_6_0 = 0x0E;
  private static final Address NO_ADDRESS = new Address(0);
  private static final Address STATIC_ADDRESS = Address.parse("C0:00:00:00:AF:00");
  private static final Set<Integer> DISCONNECT_REASONS =
      Set.of(0x05, 0x13, 0x14, 0x15, 0x1A, 0x29, 0x3B);

  /** LE Set Extended Scan Parameters and Enable, and LE Extended Create Connection. */
  private static final Set<Integer> EXTENDED_COMMANDS = Set.of(0x2041, 0x2042, 0x2043);

  private final BoardSettings settings;
  private final WallClock clock;
  private final Supplier<Radio> radios;
  private final Consumer<Packet> out;
  private final VirtualBoard.Log log;
  private EventWriter events;
  private VirtualLinkLayer links;
  private Address publicAddress = NO_ADDRESS;
  private int leHostSupport;
  private boolean hasRandomAddress;
  private boolean scansWithRandomAddress;
  private boolean isLegacyFamily;
  private long nowMicros;
  private long classifiedMicros = -SECOND_MICROS;
  private Deadline classificationFree = Deadline.PASSED;

  VirtualController(
      BoardSettings settings,
      WallClock clock,
      Supplier<Radio> radios,
      Consumer<Packet> out,
      VirtualBoard.Log log) {
    this.settings = settings;
    this.clock = clock;
    this.radios = radios;
    this.out = out;
    this.log = log;
    reset();
  }

  long nextDueMicros() {
    return links.nextDueMicros();
  }

  void advanceTo(long micros) {
    nowMicros = micros;
    links.advanceTo(micros);
  }

  boolean hasLinks() {
    return links.hasConnections();
  }

  void receive(Packet packet) {
    if (packet.type() == Packet.Type.ACL_DATA) {
      links.receive(packet);
      return;
    }
    Optional<CommandType> known = Nordic.VENDOR.command(packet.code()).filter(this::supports);
    int status = Status.SUCCESS;
    Bytes results = new Bytes();
    try {
      Refusal.disallowIf(
          isLegacyFamily && EXTENDED_COMMANDS.contains(packet.code()),
          "legacy commands have been used since the reset");
      CommandType command =
          known.orElseThrow(
              () -> new Refusal(Status.UNKNOWN_COMMAND, "this firmware does not have it"));
      Refusal.invalidIf(
          !command.matches(packet), "it takes " + command.parameterLength() + " bytes");
      if (command instanceof Opcode opcode) {
        execute(opcode, packet.parameters(), results);
      } else {
        executeVendors((NordicOpcode) command, packet.parameters(), results);
      }
    } catch (Refusal refusal) {
      status = refusal.status();
      log.note(
          Nordic.VENDOR.describe(packet.code())
              + " refused ("
              + Status.describe(status)
              + "): "
              + refusal.getMessage());
    }
    // An unknown command gets Command Status, even where Command Complete would be normal.
    if (known
        .map(command -> command instanceof Opcode opcode && opcode.isAnsweredByStatus())
        .orElse(true)) {
      events.commandStatus(packet.code(), status);
    } else {
      events.commandComplete(packet.code(), status, results);
    }
  }

  private boolean supports(CommandType command) {
    return !(command instanceof NordicOpcode opcode)
        || switch (opcode) {
          case QOS_REPORT_ENABLE -> settings.firmware() != BoardSettings.Firmware.NO_QOS;
          case QOS_SURVEY_ENABLE, SET_CENTRAL_EVENT_SPACING, GET_NEXT_EVENT_COUNTER ->
              settings.firmware() == BoardSettings.Firmware.CURRENT;
          default -> true;
        };
  }

  private void execute(Opcode opcode, Fields fields, Bytes results) {
    switch (opcode) {
      case RESET -> reset();
      case SET_EVENT_MASK -> events.setMask(fields.eightOctets());
      case LE_SET_EVENT_MASK -> events.setLeMask(fields.eightOctets());
      case READ_LOCAL_VERSION ->
          results
              .octet(CORE_6_0)
              .twoOctets(Nordic.VIRTUAL.revision())
              .octet(CORE_6_0)
              .twoOctets(Nordic.VIRTUAL.company())
              .twoOctets(Nordic.VIRTUAL.subversion());
      case SET_EVENT_MASK_PAGE_2 -> {
        // It sends no event of that page.
      }
      case READ_LOCAL_SUPPORTED_COMMANDS -> results.octets(Capabilities.commands());
      case READ_LOCAL_SUPPORTED_FEATURES -> results.hex(Capabilities.FEATURES);
      case LE_READ_LOCAL_SUPPORTED_FEATURES -> results.hex(Capabilities.LE_FEATURES);
      case LE_READ_SUPPORTED_STATES -> results.hex(Capabilities.LE_STATES);
      case READ_LE_HOST_SUPPORT -> results.octet(leHostSupport).octet(0);
      case WRITE_LE_HOST_SUPPORT -> leHostSupport = flag(fields) ? 1 : 0;
      case LE_READ_ACCEPT_LIST_SIZE -> results.octet(AcceptList.SIZE);
      case LE_CLEAR_ACCEPT_LIST -> links.acceptListToChange().clear();
      case LE_ADD_TO_ACCEPT_LIST -> links.acceptListToChange().add(fields);
      case LE_REMOVE_FROM_ACCEPT_LIST -> links.acceptListToChange().remove(fields);
      case READ_BD_ADDR -> results.octets(publicAddress.toBytes());
      case LE_READ_BUFFER_SIZE -> results.twoOctets(PacketQueue.MAX_BYTES).octet(links.buffers());
      case LE_SET_RANDOM_ADDRESS -> {
        Refusal.disallowIf(
            links.isScanning() || links.isInitiating(), "it is scanning or connecting");
        hasRandomAddress = true;
      }
      case LE_SET_SCAN_PARAMETERS -> {
        isLegacyFamily = true;
        Refusal.disallowIf(links.isScanning(), "it is scanning");
        boolean isActive = fields.octet() == 1;
        checkScanTiming(fields);
        scansWithRandomAddress = Address.Type.of(fields.octet()) == Address.Type.RANDOM;
        links.setScanParameters(isActive, usesAcceptList(fields));
      }
      case LE_SET_SCAN_ENABLE -> {
        isLegacyFamily = true;
        boolean enable = flag(fields);
        if (enable) {
          checkOwnAddress(scansWithRandomAddress);
        }
        links.setScanning(enable);
      }
      case LE_CREATE_CONNECTION -> createConnection(fields);
      case LE_CREATE_CONNECTION_CANCEL -> links.cancel();
      case LE_CONNECTION_UPDATE ->
          links.update(links.connection(fields.handle()), RequestedParameters.read(fields));
      case LE_READ_REMOTE_FEATURES -> links.connection(fields.handle()).readFeatures();
      case DISCONNECT -> {
        VirtualConnection connection = links.connection(fields.handle());
        Refusal.invalidIf(
            !DISCONNECT_REASONS.contains(fields.octet()), "a host may not give that reason");
        connection.terminate();
      }
      case LE_SET_HOST_CHANNEL_CLASSIFICATION -> classify(fields.octets(5));
      case LE_READ_CHANNEL_MAP -> {
        VirtualConnection connection = links.connection(fields.handle());
        results.twoOctets(connection.handle()).octets(connection.sentMap().toBytes());
      }
    }
  }

  private void executeVendors(NordicOpcode opcode, Fields fields, Bytes results) {
    switch (opcode) {
      case WRITE_BD_ADDR -> publicAddress = Address.read(fields);
      case READ_STATIC_ADDRESSES ->
          results
              .octet(1)
              .octets(STATIC_ADDRESS.toBytes())
              .octets("virtual root key".getBytes(UTF_8));
      case GET_NEXT_EVENT_COUNTER -> {
        VirtualConnection connection = links.connection(fields.handle());
        results.twoOctets(connection.handle()).twoOctets((int) connection.counter());
      }
      case SET_EVENT_LENGTH, SET_CENTRAL_EVENT_SPACING -> {
        // Virtual links do not compete for the radio, so they need no schedule.
      }
      case QOS_REPORT_ENABLE -> events.setSendsReports(flag(fields));
      case QOS_SURVEY_ENABLE -> {
        boolean enable = flag(fields);
        int intervalMicros = fields.fourOctets();
        Refusal.invalidIf(
            enable && intervalMicros != 0 && (intervalMicros < 3000 || intervalMicros > 4_000_000),
            "the interval must be 0, or from 3 ms to 4 s");
        // 0 means whenever the radio is free.
        links.setSurveyInterval(enable ? Math.max(3000, intervalMicros) : 0);
      }
    }
  }

  private void reset() {
    events = new EventWriter(out, settings.firmware());
    links = new VirtualLinkLayer(settings.names(), radios.get(), events, log, nowMicros);
    leHostSupport = 0;
    hasRandomAddress = false;
    scansWithRandomAddress = false;
    isLegacyFamily = false;
  }

  private void createConnection(Fields fields) {
    isLegacyFamily = true;
    Refusal.disallowIf(links.isInitiating(), "it is connecting already");
    checkScanTiming(fields);
    boolean usesAcceptList = usesAcceptList(fields);
    Address.Type type = Address.Type.of(fields.octet());
    Address peer = Address.read(fields);
    checkOwnAddress(Address.Type.of(fields.octet()) == Address.Type.RANDOM);
    RequestedParameters parameters = RequestedParameters.read(fields);
    if (usesAcceptList) {
      links.initiateFromList(parameters);
    } else {
      links.initiate(peer, type, parameters);
    }
  }

  private void classify(byte[] bytes) {
    if (nowMicros - classifiedMicros < SECOND_MICROS && !classificationFree.hasPassed()) {
      log.complain(
          "two channel classifications came "
              + (nowMicros - classifiedMicros) / 1000
              + " ms apart; the specification requires 1 s");
    }
    classifiedMicros = nowMicros;
    classificationFree = clock.after(Duration.ofSeconds(1));
    Refusal.invalidIf((bytes[4] & 0xE0) != 0, "the top three bits are reserved");
    ChannelMap map = ChannelMap.fromBytes(bytes);
    Refusal.invalidIf(map.size() < ChannelMap.MIN_CHANNELS, "a link needs two channels");
    links.classify(map);
  }

  private void checkOwnAddress(boolean isRandom) {
    Refusal.invalidIf(
        !isRandom && publicAddress.equals(NO_ADDRESS),
        "this board has no public address until 0xFC06 writes one");
    Refusal.invalidIf(isRandom && !hasRandomAddress, "no random address has been set");
  }

  private static boolean usesAcceptList(Fields filterPolicy) {
    return (filterPolicy.octet() & 1) != 0;
  }

  private static void checkScanTiming(Fields fields) {
    int interval = fields.twoOctets();
    int window = fields.twoOctets();
    Refusal.invalidIf(
        window < 4 || window > interval || interval > 0x4000,
        "the scan window must be from 2.5 ms to the scan interval");
  }

  private static boolean flag(Fields fields) {
    int value = fields.octet();
    Refusal.invalidIf(value > 1, "enable must be 0 or 1");
    return value == 1;
  }
}
