import '../jitless.ts';
import { Phone } from '../../shared/phone/phone.ts';
import { mount } from '../mount.ts';
import { pagePlatform } from './page-platform.ts';
import { PhonePage } from './views/phone-page.tsx';

mount(<PhonePage phone={new Phone(pagePlatform())} />);
