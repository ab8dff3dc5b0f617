package dev.il2heap.agent;

import com.sun.tools.attach.VirtualMachine;
import dev.il2heap.host.Host;
import java.io.IOException;
import java.util.Arrays;
import java.util.List;
import javax.management.MBeanException;
import javax.management.ObjectName;
import javax.management.openmbean.CompositeData;
import javax.management.remote.JMXConnector;
import javax.management.remote.JMXConnectorFactory;
import javax.management.remote.JMXServiceURL;

/** A host's MXBean, reached as JConsole reaches it. */
final class Bean implements AutoCloseable {
  private final ObjectName name = new ObjectName("dev.il2heap:type=Heap");
  private final JMXConnector connector;

  Bean(Host host) throws Exception {
    VirtualMachine machine = VirtualMachine.attach(String.valueOf(host.pid()));
    try {
      connector =
          JMXConnectorFactory.connect(new JMXServiceURL(machine.startLocalManagementAgent()));
    } finally {
      machine.detach();
    }
  }

  Object get(String attribute) throws Exception {
    return connector.getMBeanServerConnection().getAttribute(name, attribute);
  }

  List<CompositeData> errors() throws Exception {
    return Arrays.stream((CompositeData[]) invoke("verify"))
        .filter(row -> row.get("severity").equals("error"))
        .toList();
  }

  String capture(String file) throws Exception {
    return (String) invoke("capture", file);
  }

  private Object invoke(String operation, String... arguments) throws Exception {
    String[] types = new String[arguments.length];
    Arrays.fill(types, String.class.getName());
    try {
      return connector.getMBeanServerConnection().invoke(name, operation, arguments, types);
    } catch (MBeanException e) {
      throw e.getTargetException();
    }
  }

  @Override
  public void close() throws IOException {
    connector.close();
  }
}
