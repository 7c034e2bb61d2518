"""A gateway on Bumble that knows nothing of afh, for the peripherals of 'afh emulate'.

It needs 'pip install bumble==0.0.236', and leaves Bumble's defaults as they are.
"""

import argparse
import asyncio
import sys

from bumble.core import UUID, BaseBumbleError
from bumble.device import Advertisement, Connection, Device, Peer
from bumble.gatt import GATT_BATTERY_LEVEL_CHARACTERISTIC
from bumble.hci import Address
from bumble.transport import open_transport

ECHO = UUID("AF400002-7C1E-4B0A-9D35-52840B1E0AFE")
STREAM = UUID("AF400003-7C1E-4B0A-9D35-52840B1E0AFE")
NOTIFICATIONS_PER_WRITE = 10
PATIENCE_SECONDS = 30


class DamagedDataError(Exception):
    """What came is not what the peripheral sent."""


async def scan(device: Device, count: int) -> list[Address]:
    """Gives the first so many peripherals that it hears."""
    heard: asyncio.Queue[Advertisement] = asyncio.Queue()
    device.on(Device.EVENT_ADVERTISEMENT, heard.put_nowait)
    await device.start_scanning()
    addresses: set[Address] = set()
    while len(addresses) < count:
        addresses.add((await asyncio.wait_for(heard.get(), PATIENCE_SECONDS)).address)
    await device.stop_scanning()
    return sorted(addresses, key=str)


async def download(connection: Connection, notifications: int) -> None:
    """Takes so many notifications, writes meanwhile, and checks every byte."""
    peer = Peer(connection)
    await peer.discover_services()
    await peer.discover_characteristics()
    [echo] = peer.get_characteristics_by_uuid(ECHO)
    [stream] = peer.get_characteristics_by_uuid(STREAM)
    echoed: asyncio.Queue[bytes] = asyncio.Queue()
    streamed: asyncio.Queue[bytes] = asyncio.Queue()
    await echo.subscribe(echoed.put_nowait)
    await stream.subscribe(streamed.put_nowait)

    length = connection.att_mtu - 3
    for number in range(notifications):
        expected = number.to_bytes(4, "little").ljust(length, bytes([number % 256]))
        if await asyncio.wait_for(streamed.get(), PATIENCE_SECONDS) != expected:
            raise DamagedDataError(f"notification {number} is missing or damaged")
        if number % NOTIFICATIONS_PER_WRITE == 0:
            message = f"message {number} to {connection.peer_address}".encode()
            await echo.write_value(message)
            if await asyncio.wait_for(echoed.get(), PATIENCE_SECONDS) != message:
                raise DamagedDataError(f"the echo of message {number} differs")
    print(f"{connection.peer_address}: {notifications * length} bytes, all intact")


async def stream_all(device: Device, peers: list[Address], notifications: int) -> None:
    connections = [await device.connect(peer) for peer in peers]
    await asyncio.gather(*(download(each, notifications) for each in connections))
    for connection in connections:
        await connection.disconnect()


async def poll(device: Device, peers: list[Address], visits: int, hold: float) -> None:
    """Visits the peripherals in turn, and reads the battery of each."""
    for visit in range(visits):
        connection = await device.connect(peers[visit % len(peers)])
        read = Peer(connection).read_characteristics_by_uuid
        [level], _ = await asyncio.gather(
            read(GATT_BATTERY_LEVEL_CHARACTERISTIC), asyncio.sleep(hold)
        )
        await connection.disconnect()
        print(f"{connection.peer_address}: battery at {level[0]}%")


async def run(options: argparse.Namespace) -> None:
    async with await open_transport(f"tcp-client:127.0.0.1:{options.port}") as hci:
        address = Address("C0:00:00:00:AA:02")
        device = Device.with_hci("gateway", address, hci.source, hci.sink)
        await device.power_on()
        peers = await scan(device, options.peers)
        if options.task == "stream":
            await stream_all(device, peers, options.notifications)
        else:
            await poll(device, peers, options.visits, options.hold)


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("task", choices=["stream", "poll"])
    parser.add_argument("port", type=int, help="of 'afh proxy', on this machine")
    parser.add_argument(
        "--peers", type=int, default=1, choices=range(1, 65), metavar="N"
    )
    parser.add_argument("--notifications", type=int, default=100, help="of each stream")
    parser.add_argument("--visits", type=int, default=20, help="of all polls together")
    parser.add_argument("--hold", type=float, default=2, help="seconds of each visit")
    options = parser.parse_args()
    try:
        asyncio.run(run(options))
    except (TimeoutError, asyncio.CancelledError):
        sys.exit("error: a peripheral is silent or gone; does the board have so many?")
    except OSError as error:
        sys.exit(f"error: port {options.port}: {error}; is 'afh proxy' running?")
    except (BaseBumbleError, DamagedDataError) as error:
        sys.exit(f"error: {error}")


if __name__ == "__main__":
    main()
