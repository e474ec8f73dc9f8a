/*
 * This mock is a libmodbus slave on PANELCHECK_PORT: modbus-slave ID REQUESTS. Holding and input
 * register n start as 1000 + n, and odd coils and inputs as on. After REQUESTS requests it prints
 * registers 100 to 107 and coils 100 to 115.
 */
#include <modbus.h>
#include <stdio.h>
#include <stdlib.h>

enum { ITEMS = 200, FIRST_SHOWN = 100 };

int main(int count, char **words)
{
    const char *port = getenv("PANELCHECK_PORT");
    modbus_t *line = count == 3 && port ? modbus_new_rtu(port, 115200, 'N', 8, 1) : NULL;
    if (!line || modbus_set_slave(line, (int)strtol(words[1], NULL, 10)) != 0 ||
        modbus_connect(line) != 0) {
        return 2;
    }
    modbus_mapping_t *memory = modbus_mapping_new(ITEMS, ITEMS, ITEMS, ITEMS);
    for (int i = 0; i < FIRST_SHOWN; i++) {
        memory->tab_registers[i] = memory->tab_input_registers[i] = (uint16_t)(1000 + i);
        memory->tab_bits[i] = memory->tab_input_bits[i] = (uint8_t)(i % 2);
    }
    int status = 0;
    for (long left = strtol(words[2], NULL, 10); left > 0 && status == 0; left--) {
        uint8_t request[MODBUS_RTU_MAX_ADU_LENGTH];
        int length = modbus_receive(line, request);
        status = length <= 0 || modbus_reply(line, request, length, memory) < 0;
    }
    for (int i = FIRST_SHOWN; i < FIRST_SHOWN + 8; i++) {
        printf("%u ", memory->tab_registers[i]);
    }
    for (int i = FIRST_SHOWN; i < FIRST_SHOWN + 16; i++) {
        printf("%u", memory->tab_bits[i]);
    }
    puts("");
    modbus_mapping_free(memory);
    modbus_close(line);
    modbus_free(line);
    return status;
}
