package dev.tack.service.database;

import java.io.FilterOutputStream;
import java.io.IOException;
import java.io.OutputStream;
import java.net.InetAddress;
import java.net.Socket;
import java.util.Properties;
import java.util.concurrent.ScheduledFuture;
import java.util.concurrent.ScheduledThreadPoolExecutor;
import java.util.concurrent.TimeUnit;
import javax.net.SocketFactory;
import org.springframework.scheduling.concurrent.CustomizableThreadFactory;

/**
 * Sockets for PostgreSQL's driver, whose {@code socketTimeout} covers reads only. A large write to
 * a frozen server would block for good, so these close themselves if one stalls for as long.
 */
public final class WriteTimeoutSockets extends SocketFactory {
  private static final int SLICE = 1 << 16;
  private static final ScheduledThreadPoolExecutor TIMER = timer();

  private final long seconds;

  /** The driver calls this, with its settings. */
  public WriteTimeoutSockets(Properties settings) {
    seconds = Long.parseLong(settings.getProperty("socketTimeout", "0"));
  }

  private static ScheduledThreadPoolExecutor timer() {
    CustomizableThreadFactory threads = new CustomizableThreadFactory("write-timeout-");
    threads.setDaemon(true);
    ScheduledThreadPoolExecutor timer = new ScheduledThreadPoolExecutor(1, threads);
    timer.setRemoveOnCancelPolicy(true);
    return timer;
  }

  @Override
  public Socket createSocket() {
    return seconds == 0 ? new Socket() : new TimedSocket();
  }

  private final class TimedSocket extends Socket {
    @Override
    public OutputStream getOutputStream() throws IOException {
      return new FilterOutputStream(super.getOutputStream()) {
        @Override
        public void write(byte[] bytes, int from, int length) throws IOException {
          for (int done = 0; done < length; done += SLICE) {
            ScheduledFuture<?> alarm =
                TIMER.schedule(TimedSocket.this::giveUp, seconds, TimeUnit.SECONDS);
            try {
              out.write(bytes, from + done, Math.min(SLICE, length - done));
            } finally {
              alarm.cancel(false);
            }
          }
        }
      };
    }

    private void giveUp() {
      try {
        close();
      } catch (IOException closedAlready) {
        // The blocked write fails either way.
      }
    }
  }

  @Override
  public Socket createSocket(String host, int port) throws IOException {
    throw unconnectedOnly();
  }

  @Override
  public Socket createSocket(InetAddress host, int port) throws IOException {
    throw unconnectedOnly();
  }

  @Override
  public Socket createSocket(String host, int port, InetAddress local, int localPort)
      throws IOException {
    throw unconnectedOnly();
  }

  @Override
  public Socket createSocket(InetAddress host, int port, InetAddress local, int localPort)
      throws IOException {
    throw unconnectedOnly();
  }

  private static IOException unconnectedOnly() {
    return new IOException("The driver connects its sockets itself.");
  }
}
