package dev.afh.firmware.emulator;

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
import java.nio.BufferUnderflowException;
import java.time.Duration;
import java.util.Optional;
import java.util.function.Consumer;
import java.util.function.Supplier;

/**
 * Checks and answers the host's commands. What happens on the air is the {@link
 * VirtualLinkLayer}'s.
 */
final class VirtualController {
  static final int TRANSMIT_POWER_DBM = 0;

  private static final long SECOND_MICROS = 1_000_000;
  private static final Address NO_ADDRESS = new Address(0);

  private final BoardSettings settings;
  private final WallClock clock;
  private final Supplier<Radio> radios;
  private final Consumer<Packet> out;
  private final VirtualBoard.Log log;
  private EventWriter events;
  private VirtualLinkLayer links;
  private ScanCommands scanning;
  private Address publicAddress = NO_ADDRESS;
  private int leHostSupport;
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
      scanning.checkFamily(packet.code());
      execute(
          known.orElseThrow(
              () -> new Refusal(Status.UNKNOWN_COMMAND, "this firmware does not have it")),
          packet,
          results);
      if (isUnanswered(packet)) {
        return;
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

  /** Whether a packet takes no command credit, and gets no answer unless it is refused. */
  static boolean isUnanswered(Packet packet) {
    return packet.type() != Packet.Type.COMMAND
        || Opcode.HOST_NUMBER_OF_COMPLETED_PACKETS.matches(packet);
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

  private void execute(CommandType command, Packet packet, Bytes results) {
    Refusal.invalidIf(!command.matches(packet), "it takes " + command.parameterLength() + " bytes");
    try {
      if (command instanceof Opcode opcode) {
        executeStandard(opcode, packet.parameters(), results);
      } else {
        executeVendors((NordicOpcode) command, packet.parameters(), results);
      }
    } catch (BufferUnderflowException tooShort) {
      throw new Refusal(Status.INVALID_PARAMETERS, "its parameters are cut short");
    }
  }

  private void executeStandard(Opcode opcode, Fields fields, Bytes results) {
    switch (opcode) {
      case RESET -> reset();
      case SET_EVENT_MASK -> events.setMask(fields.eightOctets());
      case LE_SET_EVENT_MASK -> events.setLeMask(fields.eightOctets());
      case READ_LE_HOST_SUPPORT -> results.octet(leHostSupport).octet(0);
      case WRITE_LE_HOST_SUPPORT -> leHostSupport = Refusal.flag(fields) ? 1 : 0;
      case LE_CLEAR_ACCEPT_LIST -> links.acceptListToChange().clear();
      case LE_ADD_TO_ACCEPT_LIST -> links.acceptListToChange().add(fields);
      case LE_REMOVE_FROM_ACCEPT_LIST -> links.acceptListToChange().remove(fields);
      case READ_BD_ADDR -> results.octets(publicAddress.toBytes());
      case LE_READ_BUFFER_SIZE -> results.twoOctets(PacketQueue.MAX_BYTES).octet(links.buffers());
      case SET_CONTROLLER_TO_HOST_FLOW_CONTROL -> {
        Refusal.disallowIf(links.hasConnections(), "it has connections");
        events.hostBuffers().setFlowControl(fields);
      }
      case HOST_BUFFER_SIZE -> events.hostBuffers().setSize(fields);
      case HOST_NUMBER_OF_COMPLETED_PACKETS -> events.hostBuffers().complete(fields);
      case LE_RAND -> results.octets(CryptoCommands.random());
      case LE_ENCRYPT -> results.octets(CryptoCommands.encrypt(fields));
      case LE_SET_ADVERTISING_ENABLE, LE_SET_EXTENDED_ADVERTISING_ENABLE ->
          Refusal.unsupportedIf(Refusal.flag(fields), "this board is only a central");
      case LE_SET_RANDOM_ADDRESS -> scanning.setRandomAddress();
      case LE_SET_SCAN_PARAMETERS -> scanning.setParameters(fields);
      case LE_SET_EXTENDED_SCAN_PARAMETERS -> scanning.setExtendedParameters(fields);
      case LE_SET_SCAN_ENABLE, LE_SET_EXTENDED_SCAN_ENABLE -> scanning.setEnable(fields, nowMicros);
      case LE_CREATE_CONNECTION -> scanning.connect(fields);
      case LE_EXTENDED_CREATE_CONNECTION -> scanning.connectExtended(fields);
      case LE_CREATE_CONNECTION_CANCEL -> links.cancel();
      case LE_CONNECTION_UPDATE ->
          links.update(links.connection(fields.handle()), RequestedParameters.read(fields));
      case LE_READ_REMOTE_FEATURES ->
          links.connection(fields.handle()).ask(VirtualConnection.Question.FEATURES);
      case READ_REMOTE_VERSION ->
          links.connection(fields.handle()).ask(VirtualConnection.Question.VERSION);
      case DISCONNECT -> {
        VirtualConnection connection = links.connection(fields.handle());
        int reason = fields.octet();
        Refusal.invalidIf(
            !Status.isHangUp(reason) || reason == Status.LOCAL_HOST_TERMINATED,
            "a host may not give that reason");
        connection.terminate();
      }
      case LE_SET_HOST_CHANNEL_CLASSIFICATION -> classify(fields.octets(5));
      case LE_READ_CHANNEL_MAP -> results.octets(echoHandle(fields, results).sentMap().toBytes());
      case READ_RSSI -> results.octet(BoardSettings.rssiDbm(echoHandle(fields, results).peer()));
      case READ_TRANSMIT_POWER_LEVEL -> {
        echoHandle(fields, results);
        results.octet(TRANSMIT_POWER_DBM);
      }
      case LE_SET_DATA_LENGTH -> {
        // It is only a suggestion. Packets stay at 27 bytes, so no event tells of a change.
        echoHandle(fields, results);
        int bytes = fields.twoOctets();
        int micros = fields.twoOctets();
        Refusal.invalidIf(
            bytes < 27 || bytes > 251 || micros < 328 || micros > 17_040,
            "a packet has 27 to 251 bytes, and takes 328 to 17040 µs");
      }
      default -> Capabilities.answer(opcode, results);
    }
  }

  private void executeVendors(NordicOpcode opcode, Fields fields, Bytes results) {
    switch (opcode) {
      case WRITE_BD_ADDR -> publicAddress = Address.read(fields);
      case GET_NEXT_EVENT_COUNTER -> results.twoOctets((int) echoHandle(fields, results).counter());
      case QOS_REPORT_ENABLE -> events.setSendsReports(Refusal.flag(fields));
      case QOS_SURVEY_ENABLE -> {
        boolean enable = Refusal.flag(fields);
        int intervalMicros = fields.fourOctets();
        Refusal.invalidIf(
            enable && intervalMicros != 0 && (intervalMicros < 3000 || intervalMicros > 4_000_000),
            "the interval must be 0, or from 3 ms to 4 s");
        // 0 means whenever the radio is free.
        links.setSurveyInterval(enable ? Math.max(3000, intervalMicros) : 0);
      }
      default -> Capabilities.answer(opcode, results);
    }
  }

  /** Reads a command's handle, starts the results with it, and returns its connection. */
  private VirtualConnection echoHandle(Fields fields, Bytes results) {
    VirtualConnection connection = links.connection(fields.handle());
    results.twoOctets(connection.handle());
    return connection;
  }

  private void reset() {
    events = new EventWriter(out, settings.firmware());
    links = new VirtualLinkLayer(settings.names(), radios.get(), events, log, nowMicros);
    leHostSupport = 0;
    scanning = new ScanCommands(links, () -> !publicAddress.equals(NO_ADDRESS));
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
}
