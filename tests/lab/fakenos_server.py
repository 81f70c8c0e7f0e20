"""Run by fakenos's own Python: serve the IOS hosts that standard input describes, until it closes."""

import json
import os
import sys
import time

from fakenos import FakeNOS


def reply(output):
    if output is None:
        return lambda *_, **__: time.sleep(600)
    return output.replace("{", "{{").replace("}", "}}")


def host(spec):
    prompts = ["{base_prompt}>", "{base_prompt}#"]
    commands = {
        name: {"output": reply(output), "prompt": prompts} for name, output in spec["commands"].items()
    }
    server = {"address": "127.0.0.1", "ssh_key_file": spec["host_key"]}
    return {
        "username": spec["username"],
        "password": spec["password"],
        "port": spec["port"],
        "server": {"plugin": "ParamikoSshServer", "configuration": server},
        "nos": {"plugin": "cisco_ios", "configuration": {"commands": commands}},
    }


if __name__ == "__main__":
    hosts = json.loads(sys.stdin.readline())
    FakeNOS(inventory={"hosts": {name: host(spec) for name, spec in hosts.items()}}).start()
    print("ready", flush=True)
    sys.stdin.read()
    os._exit(0)
