# Units 1 and 2 on pymodbus 3.0: on the serial port that is named, or else on a free loopback port, which it prints.
import asyncio
import logging
import sys

from pymodbus.datastore import ModbusSequentialDataBlock, ModbusServerContext, ModbusSlaveContext
from pymodbus.server.async_io import ModbusSerialServer, ModbusTcpServer
from pymodbus.transaction import ModbusRtuFramer


def unit(number):
    def table(value):
        return ModbusSequentialDataBlock(0, [value(address) for address in range(200)])

    return ModbusSlaveContext(
        co=table(lambda address: False),
        di=table(lambda address: address % 3 == 0),
        hr=table(lambda address: 1000 * number + address),
        ir=table(lambda address: 1000 * number + 500 + address),
        zero_mode=True,
    )


async def main():
    logging.disable(logging.ERROR)
    context = ModbusServerContext(slaves={1: unit(1), 2: unit(2)}, single=False)
    if len(sys.argv) > 1:
        await ModbusSerialServer(context, ModbusRtuFramer, port=sys.argv[1], baudrate=19200).start()
        print("ready", flush=True)
        await asyncio.Event().wait()
    server = ModbusTcpServer(context, address=("127.0.0.1", 0))
    serving = asyncio.create_task(server.serve_forever())
    await server.serving
    print(server.server.sockets[0].getsockname()[1], flush=True)
    await serving


asyncio.run(main())
