/*
 * Stands in for sdcc.exe and sdas8051.exe under Wine. Like them it gets its arguments in the ANSI code page. It sends
 * them to server.ts, and ends as that says.
 */
#include <winsock2.h>
#include <fcntl.h>
#include <io.h>
#include <stdio.h>
#include <stdlib.h>

int _dowildcard = 0;

static SOCKET server;

static void send_field(const char *text)
{
    send(server, text, strlen(text) + 1, 0);
}

int main(int argc, char **argv)
{
    WSADATA winsock;
    struct sockaddr_in address = {AF_INET};
    WCHAR folder[MAX_PATH];
    char text[4 * MAX_PATH];
    struct { int status, output_length; } reply;
    int count;

    WSAStartup(MAKEWORD(2, 2), &winsock);
    address.sin_addr.s_addr = htonl(INADDR_LOOPBACK);
    address.sin_port = htons(atoi(getenv("WINDOWS_SDCC_PORT")));
    server = socket(AF_INET, SOCK_STREAM, 0);
    if (connect(server, (struct sockaddr *)&address, sizeof address) != 0)
        return 127;

    sprintf(text, "%u", GetACP());
    send_field(text);
    /* Windows itself follows a relative path, so the current folder may have any name. */
    GetCurrentDirectoryW(MAX_PATH, folder);
    WideCharToMultiByte(CP_UTF8, 0, folder, -1, text, sizeof text, NULL, NULL);
    send_field(text);
    GetTempPathA(sizeof text, text);
    send_field(text);
    GetModuleFileNameA(NULL, text, sizeof text);
    send_field(text);
    for (int index = 1; index < argc; index++)
        send_field(argv[index]);
    shutdown(server, SD_SEND);

    if (recv(server, (char *)&reply, sizeof reply, MSG_WAITALL) != sizeof reply)
        return 127;
    _setmode(1, _O_BINARY);
    _setmode(2, _O_BINARY);
    while ((count = recv(server, text, sizeof text, 0)) > 0) {
        int output = min(count, reply.output_length);

        fwrite(text, 1, output, stdout);
        fwrite(text + output, 1, count - output, stderr);
        reply.output_length -= output;
    }
    return reply.status;
}
