package dev.tollgate.server.internal.cli;

import java.lang.reflect.Proxy;
import org.slf4j.LoggerFactory;

/** Unix signals, through the JDK's one door to them, which the compiler cannot be told not to warn of. */
final class Signals {
    private Signals() {}

    /** Does nothing where the platform lacks the signal. */
    static void handle(String name, Runnable action) {
        try {
            Class<?> signal = Class.forName("sun.misc.Signal");
            Class<?> handler = Class.forName("sun.misc.SignalHandler");
            Object proxy = Proxy.newProxyInstance(
                    Signals.class.getClassLoader(), new Class<?>[] {handler}, (self, method, arguments) -> {
                        if (method.getDeclaringClass() == Object.class) {
                            return method.invoke(action, arguments);
                        }
                        action.run();
                        return null;
                    });
            signal.getMethod("handle", signal, handler)
                    .invoke(null, signal.getConstructor(String.class).newInstance(name), proxy);
        } catch (ReflectiveOperationException e) {
            LoggerFactory.getLogger(Signals.class).debug("SIG{} cannot be handled here", name, e);
        }
    }
}
